// The pairs of an object and a task whose weight is missing, doubled, or not a number in (0, 1].
//
// :param tasks => ['rainfall', 'snowfall'];
// :param shown => 5;
CYPHER 5
MATCH (task:Task)<-[edge:ACCURACY]-(object:SIoTObject) WHERE task.id IN $tasks
WITH object, task, collect(edge) AS edges
WITH object, task, [edge IN edges | edge.weight] AS weights
WHERE size(weights) > 1 OR NOT coalesce(0 < weights[0] <= 1, false)
WITH object.id AS name, task.id AS served, weights ORDER BY served, name
RETURN count(*) AS count, collect([name, served, weights])[..$shown] AS faults
