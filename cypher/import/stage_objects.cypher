// Create the objects of a new graph, under a label that searches do not read yet.
// :param {rows: [{id: 'a', name: 'Station A'}]}
UNWIND $rows AS row
CREATE (object:TossNewObject)
SET object = row
RETURN collect([row.id, elementId(object)]) AS created
