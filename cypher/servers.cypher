// The objects with an edge to one of the tasks, whatever its weight. All others are idle.
//
// :param tasks => ['rainfall', 'snowfall'];
CYPHER 5
MATCH (task:Task)<-[:ACCURACY]-(object:SIoTObject) WHERE task.id IN $tasks
RETURN collect(DISTINCT id(object)) AS nodes
