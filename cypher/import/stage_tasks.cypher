// Create the tasks of a new graph, under a label that searches do not read yet.
// :param {rows: [{id: 'rainfall'}]}
UNWIND $rows AS row
CREATE (task:TossNewTask {id: row.id})
RETURN collect([row.id, elementId(task)]) AS created
