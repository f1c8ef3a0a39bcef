// The size of the graph. Edges are counted as stored, at the objects that they start from.
CYPHER 5
CALL () { MATCH (object:SIoTObject) RETURN count(object) AS objects }
CALL () { MATCH (task:Task) RETURN count(task) AS tasks }
CALL () { MATCH (:SIoTObject)-[edge:SOCIAL]->() RETURN count(edge) AS social_edges }
CALL () { MATCH (:SIoTObject)-[edge:ACCURACY]->() RETURN count(edge) AS accuracy_edges }
RETURN objects, tasks, social_edges, accuracy_edges
