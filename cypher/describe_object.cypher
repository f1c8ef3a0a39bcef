// One node's properties, and its accuracy for every task that it can do, best first.
//
// :param node => COLLECT { MATCH (o:SIoTObject) WHERE o.id = 'USW00093067' RETURN id(o) }[0];
CYPHER 5
MATCH (relay) WHERE id(relay) = $node
RETURN relay.id AS id, properties(relay) AS properties,
  COLLECT {
    MATCH (relay)-[edge:ACCURACY]->(task:Task)
    WITH task.id AS name, edge.weight AS weight ORDER BY weight DESC, name
    RETURN [name, weight]
  } AS accuracy
