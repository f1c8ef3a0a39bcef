// The id of every task.
MATCH (task:Task) WHERE task.id IS NOT NULL
RETURN toStringOrNull(task.id) AS id
