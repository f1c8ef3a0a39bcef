CYPHER 5
MATCH (object:SIoTObject)
UNWIND /* asked: <object> */ AS edge
WITH object, edge.task AS task, edge.weight AS weight
WHERE true /* level: AND NOT coalesce(0 < weight < <task>, false) */
RETURN collect(DISTINCT id(object)) AS nodes
