CYPHER 5
MATCH (object:SIoTObject)
WITH object, /* asked: <object> */ AS edges
WITH object, edges, any(edge IN edges WHERE 0 < edge.weight < $tau) AS out
UNWIND edges AS edge
WITH object, edge.task AS task, edge.weight AS weight, out
WITH object, task, weight, out, coalesce(0 < weight <= 1, false) AS in_range
WITH object, task, weight, in_range, in_range AND NOT out AS kept
RETURN task, collect(CASE WHEN kept THEN coalesce(object.id, false) END) AS ids,
       collect(CASE WHEN kept THEN weight END) AS weights,
       collect(CASE WHEN kept THEN id(object) END) AS nodes, min(in_range) AS sound
ORDER BY task
