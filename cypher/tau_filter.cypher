// The candidates: objects with an edge to one of the tasks, and no such edge below tau.
// A row for each task lists the candidates that serve it; their alpha is the sum over the rows.
// `sound` is false if a weight is missing, doubled or not in (0, 1]: see weight_faults.
//
// :param tasks => ['rainfall', 'snowfall'];
// :param tau => 0.3;
CYPHER 5
MATCH (task:Task) WHERE task.id IN $tasks
CALL (task) {
  MATCH (task)<-[edge:ACCURACY]-(object)
  WITH edge, id(object) AS node, edge.weight AS weight
  RETURN collect(CASE WHEN weight < $tau THEN node END) AS below,
         collect(CASE WHEN weight >= $tau THEN edge END) AS passing,
         count(*) = count(DISTINCT CASE WHEN 0 < weight <= 1 THEN node END) AS sound
}
WITH collect({task: task.id, passing: passing, sound: sound}) AS served,
     reduce(nodes = [], some IN collect(below) | nodes + some) AS disqualified
UNWIND served AS one
// Only the few objects that are left are read.
CALL (one, disqualified) {
  UNWIND one.passing AS edge
  WITH edge, startNode(edge) AS object
  WHERE NOT id(object) IN disqualified AND object:SIoTObject
  WITH id(object) AS node, coalesce(object.id, false) AS name, edge.weight AS weight
  WHERE weight >= $tau
  RETURN collect(node) AS nodes, collect(name) AS ids, collect(weight) AS weights
}
RETURN one.task AS task, ids, weights, nodes, one.sound AS sound
ORDER BY task
