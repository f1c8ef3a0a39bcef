// Give staged tasks the stored label.
// :param {limit: 0}
MATCH (task:TossNewTask&!Task)
WITH task LIMIT $limit
SET task:Task
RETURN count(*) AS count
