// Take the staged labels off. A node that was never published is left from a failed import, and is
// marked for deletion.
// :param {limit: 0}
MATCH (node:TossNewObject|TossNewTask)
WITH node LIMIT $limit
REMOVE node:TossNewObject:TossNewTask
FOREACH (_ IN CASE WHEN node:SIoTObject|Task THEN [] ELSE [1] END | SET node:TossOld)
RETURN count(*) AS count
