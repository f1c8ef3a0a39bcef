// The candidates: objects with an edge to one of the tasks, and no such edge below tau.
// A row for each task lists the candidates that serve it; their alpha is the sum over the rows.
// `sound` is false if a weight is missing or not in (0, 1], or if one that passes is doubled.
//
// :param tasks => ['rainfall', 'snowfall'];
// :param tau => 0.3;
CYPHER 5
MATCH (task:Task) WHERE task.id IN $tasks
// Every edge goes through here, so this does no more than sort them into two lists.
CALL (task) {
  MATCH (task)<-[edge:ACCURACY]-(object)
  WITH object, edge.weight AS weight
  WITH object, weight, 0 < weight < $tau AS low
  RETURN collect(CASE WHEN low THEN id(object) END) AS below,
         collect(CASE WHEN low THEN null ELSE [object, weight] END) AS others
}
WITH collect({task: task.id, below: below, others: others}) AS served,
     reduce(nodes = [], some IN collect(below) | nodes + some) AS disqualified
UNWIND served AS one
WITH one.task AS task, one.below AS below, one.others AS others, disqualified
CALL (below, others, disqualified) {
  UNWIND others AS pair
  WITH pair[0] AS object, id(pair[0]) AS node, pair[1] AS weight
  WHERE object:SIoTObject
  WITH object, node, weight, 0 < weight <= 1 AS in_range, node IN disqualified AS out
  WITH object, node, weight, in_range AND NOT out AS kept,
       in_range AND NOT (out AND node IN below) AS fine
  RETURN collect(CASE WHEN kept THEN coalesce(object.id, false) END) AS ids,
         collect(CASE WHEN kept THEN weight END) AS weights,
         collect(CASE WHEN kept THEN node END) AS nodes,
         count(*) = count(DISTINCT CASE WHEN fine THEN node END) AS sound
}
RETURN task, ids, weights, nodes, sound
ORDER BY task
