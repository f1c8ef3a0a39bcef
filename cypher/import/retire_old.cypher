// Take nodes of the old graph out of the stored labels, and mark them for deletion.
// :param {limit: 0}
MATCH (node:SIoTObject|Task) WHERE NOT node:TossNewObject|TossNewTask
WITH node LIMIT $limit
REMOVE node:SIoTObject:Task
SET node:TossOld
RETURN count(*) AS count
