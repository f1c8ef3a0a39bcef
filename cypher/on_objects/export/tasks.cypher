MATCH (object:SIoTObject)
UNWIND /* accuracies: <object> */ AS edge
RETURN DISTINCT edge.task AS id
