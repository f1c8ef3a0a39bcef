CYPHER 5
MATCH (object:SIoTObject)
UNWIND /* accuracies: <object> */ AS edge
WITH edge.task AS task, count(*) AS objects WHERE toLower(task) CONTAINS toLower($text)
RETURN task, objects
ORDER BY objects DESC, task LIMIT $limit
