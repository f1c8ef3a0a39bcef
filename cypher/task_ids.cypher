// The id of every task.
CYPHER 5
MATCH (task:Task)
RETURN collect(task.id) AS ids
