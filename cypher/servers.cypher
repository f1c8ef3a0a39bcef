// The objects with an edge to one of the tasks, whatever its weight. All others are idle.
// The clause marked `level` drops the edges below a task's level. Put a number for the last word.
//
// :param tasks => ['rainfall', 'snowfall'];
CYPHER 5
MATCH (task:Task)<-[edge:ACCURACY]-(object:SIoTObject) WHERE task.id IN $tasks
  /* level: AND NOT coalesce(0 < edge.weight < <task>, false) */
RETURN collect(DISTINCT id(object)) AS nodes
