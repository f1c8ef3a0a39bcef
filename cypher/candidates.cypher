// The tau-filter as a search runs it. It is tau_filter with the last steps left to the caller,
// which makes it twice as quick for many candidates. A row for each task lists its edges that are
// not below tau. `disqualified` are those of the nodes that have another edge that is.
// A missing weight or id shows as false, and the id of a node that is no object as null.
// The clause marked `level` drops the edges below a task's level. Put a number for the last word.
//
// :param tasks => ['rainfall', 'snowfall'];
// :param tau => 0.3;
CYPHER 5
MATCH (task:Task) WHERE task.id IN $tasks
// Every edge goes through here, so this does no more than sort them into lists.
CALL (task) {
  MATCH (task)<-[edge:ACCURACY]-(object)
  WITH object, edge.weight AS weight /* level: WHERE NOT coalesce(0 < edge.weight < <task>, false) */
  WITH object, weight, 0 < weight < $tau AS low
  RETURN collect(CASE WHEN low THEN id(object) END) AS below,
         collect(CASE WHEN low THEN null ELSE object END) AS objects,
         collect(CASE WHEN low THEN null ELSE coalesce(weight, false) END) AS weights
}
WITH task, below, objects, weights, [object IN objects | id(object)] AS nodes
// IN makes a hash set of the list on its right, which is slow for a long one. So `below` is first
// cut down to the few that pass elsewhere. But a list of under 128 gets no set, hence the padding.
WITH collect({task: task.id, below: below, objects: objects, weights: weights, nodes: nodes}) AS served,
     reduce(padded = range(-128, -1), some IN collect(nodes) | padded + some) AS passing
UNWIND served AS one
WITH one, [node IN one.below WHERE node IN passing] AS below
WITH collect(one {.*, below: below}) AS served,
     reduce(padded = range(-128, -1), some IN collect(below) | padded + some) AS low
UNWIND served AS one
WITH one, one.nodes AS nodes,
     CASE WHEN $tau = 0 THEN [] ELSE [node IN one.nodes WHERE node IN low] END AS out
RETURN one.task AS task, nodes, one.weights AS weights,
       [object IN one.objects | CASE WHEN object:SIoTObject THEN coalesce(object.id, false) END] AS ids,
       out AS disqualified, any(node IN out WHERE node IN one.below) AS doubled
ORDER BY task
