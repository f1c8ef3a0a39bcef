// The size of the graph. Edges are counted as stored, so a repeat or a loop counts too.
CYPHER 5
CALL () { MATCH (object:SIoTObject) RETURN count(object) AS objects }
CALL () { MATCH (task:Task) RETURN count(task) AS tasks }
// Neo4j keeps counts with one end labelled. Edges are read only if some have another kind of end.
CALL () { MATCH ()-[edge:SOCIAL]->() RETURN count(edge) AS social }
CALL () { MATCH (:SIoTObject)-[edge:SOCIAL]->() RETURN count(edge) AS social_from }
CALL () { MATCH ()-[edge:SOCIAL]->(:SIoTObject) RETURN count(edge) AS social_to }
CALL () { MATCH ()-[edge:ACCURACY]->() RETURN count(edge) AS accuracy }
CALL () { MATCH (:SIoTObject)-[edge:ACCURACY]->() RETURN count(edge) AS accuracy_from }
CALL () { MATCH ()-[edge:ACCURACY]->(:Task) RETURN count(edge) AS accuracy_to }
RETURN objects, tasks,
  CASE WHEN social = social_from = social_to THEN social
  ELSE COUNT { (:SIoTObject)-[:SOCIAL]->(:SIoTObject) } END AS social_edges,
  CASE WHEN accuracy = accuracy_from = accuracy_to THEN accuracy
  ELSE COUNT { (:SIoTObject)-[:ACCURACY]->(:Task) } END AS accuracy_edges
