// A shortest path for each pair of different nodes, as the id and properties of each object on it.
// The path is null if there is none.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param pairs => [COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) }];
CYPHER 5
UNWIND $pairs AS pair
MATCH (source) WHERE id(source) = pair[0]
MATCH (target) WHERE id(target) = pair[1]
OPTIONAL MATCH path = shortestPath((source)-[:SOCIAL*]-(target))
WHERE all(relay IN nodes(path) WHERE relay:SIoTObject)
  /* down: AND all(relay IN nodes(path) WHERE <relay>) */
  /* link_where: AND all(link IN relationships(path) WHERE <link>) */
  /* relay_where: AND all(relay IN nodes(path) WHERE relay = source OR relay = target OR <relay>) */
RETURN pair[0] AS source, pair[1] AS target,
       [object IN nodes(path) | [object.id, properties(object)]] AS path,
       [object IN nodes(path) | id(object)] AS nodes
