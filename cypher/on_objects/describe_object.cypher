CYPHER 5
MATCH (relay) WHERE id(relay) = $node
RETURN relay.id AS id, properties(relay) AS properties,
  COLLECT {
    WITH relay AS object WHERE object:SIoTObject
    UNWIND /* accuracies: <object> */ AS edge
    WITH edge.task AS name, edge.weight AS weight ORDER BY weight DESC, name
    RETURN [name, weight]
  } AS accuracy
