CYPHER 5
CALL () { MATCH (object:SIoTObject) RETURN count(object) AS objects }
CALL () {
  MATCH (object:SIoTObject)
  UNWIND /* accuracies: <object> */ AS edge
  RETURN count(DISTINCT edge.task) AS tasks, count(*) AS accuracy_edges
}
RETURN objects, tasks, COUNT { (:SIoTObject)-[:SOCIAL]->(:SIoTObject) } AS social_edges, accuracy_edges
