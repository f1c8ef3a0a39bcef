CYPHER 5
MATCH (object:SIoTObject)
UNWIND /* asked: <object> */ AS edge
WITH object, edge.task AS task, edge.weight AS weight
WITH object, task, weight, 0 < weight < $tau AS low,
     true /* level: AND NOT coalesce(0 < weight < <task>, false) */ AS counts
WITH task, collect(CASE WHEN counts AND low THEN id(object) END) AS below,
     collect(CASE WHEN counts AND NOT coalesce(low, false) THEN object END) AS objects,
     collect(CASE WHEN counts AND NOT coalesce(low, false) THEN weight END) AS weights
WITH collect({task: task, objects: objects, weights: weights}) AS served,
     reduce(nodes = [], some IN collect(below) | nodes + some) AS low
UNWIND served AS one
WITH one, low, [object IN one.objects | id(object)] AS nodes
RETURN one.task AS task, nodes, one.weights AS weights,
       [object IN one.objects | coalesce(object.id, false)] AS ids,
       [node IN nodes WHERE node IN low] AS disqualified, false AS doubled
ORDER BY task
