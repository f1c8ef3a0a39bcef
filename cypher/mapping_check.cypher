// Whether each name of the schema matches anything.
CYPHER 5
RETURN EXISTS { (:SIoTObject) } AS objects,
       EXISTS { (object:SIoTObject) WHERE object.id IS NOT NULL } AS object_ids,
       EXISTS { (:Task) } AS tasks,
       EXISTS { (task:Task) WHERE task.id IS NOT NULL } AS task_ids,
       EXISTS { (:SIoTObject)-[:ACCURACY]->(:Task) } AS edges,
       EXISTS { (:SIoTObject)-[edge:ACCURACY]->(:Task) WHERE edge.weight IS NOT NULL } AS weights
