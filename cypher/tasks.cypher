// The tasks whose id holds some text, in any case, with how many objects serve each.
//
// :param text => 'snow';
// :param limit => 50;
CYPHER 5
MATCH (task:Task) WHERE toLower(toStringOrNull(task.id)) CONTAINS toLower($text)
// A task's degree is stored, so only the tasks that are shown have their edges read.
WITH task ORDER BY COUNT { (task)<-[:ACCURACY]-() } DESC, task.id LIMIT $limit
RETURN task.id AS task,
       COUNT { MATCH (task)<-[:ACCURACY]-(object:SIoTObject) RETURN DISTINCT object } AS objects
ORDER BY objects DESC, task
