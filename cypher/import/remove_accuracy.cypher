// Delete accuracy edges, given as two lists of ids.
// :param {objects: [], tasks: []}
UNWIND range(0, size($objects) - 1) AS i
MATCH (object:SIoTObject {id: $objects[i]})
MATCH (task:Task {id: $tasks[i]})
MATCH (object)-[edge:ACCURACY]->(task)
DELETE edge
RETURN count(*) AS count, count(*) AS removed
