CYPHER 5
MATCH (object:SIoTObject)
UNWIND /* asked: <object> */ AS edge
WITH object.id AS name, edge.task AS served, edge.weight AS weight
WHERE NOT coalesce(0 < weight <= 1, false)
WITH name, served, weight ORDER BY served, name
RETURN count(*) AS count, collect([name, served, [weight]])[..$shown] AS faults
