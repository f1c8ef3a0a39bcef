// Create accuracy edges or update their weights, given as two lists of ids and one of weights.
// :param {objects: [], tasks: [], weights: []}
UNWIND range(0, size($objects) - 1) AS i
MATCH (object:SIoTObject {id: $objects[i]})
MATCH (task:Task {id: $tasks[i]})
MERGE (object)-[edge:ACCURACY]->(task)
WITH edge, edge.weight AS old, $weights[i] AS new
SET edge.weight = new
RETURN count(*) AS count, count(*) - count(old) AS added,
  count(CASE WHEN old <> new THEN 1 END) AS changed
