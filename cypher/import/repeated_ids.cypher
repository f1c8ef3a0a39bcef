// The ids that several objects have. An import runs it for the tasks' label too.
MATCH (node:SIoTObject) WHERE node.id IS NOT NULL
WITH node.id AS id, count(*) AS nodes WHERE nodes > 1
RETURN id, nodes ORDER BY id
