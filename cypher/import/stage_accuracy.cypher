// Join staged objects to staged tasks, given as two lists of element ids and one of weights.
// :param {objects: [], tasks: [], weights: []}
UNWIND range(0, size($objects) - 1) AS i
MATCH (object) WHERE elementId(object) = $objects[i]
MATCH (task) WHERE elementId(task) = $tasks[i]
CREATE (object)-[:ACCURACY {weight: $weights[i]}]->(task)
RETURN count(*) AS count
