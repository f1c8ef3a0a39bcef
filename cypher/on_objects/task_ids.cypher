CYPHER 5
MATCH (object:SIoTObject)
UNWIND /* accuracies: <object> */ AS edge
RETURN collect(DISTINCT edge.task) AS ids
