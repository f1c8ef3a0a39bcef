// A shortest path for each pair of different nodes, as the id and properties of each object on it.
// The path is null if there is none.
//
// :param pairs => [COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) }];
CYPHER 5
UNWIND $pairs AS pair
MATCH (source) WHERE id(source) = pair[0]
MATCH (target) WHERE id(target) = pair[1]
OPTIONAL MATCH path = shortestPath((source)-[:SOCIAL*]-(target))
WHERE all(relay IN nodes(path) WHERE relay:SIoTObject)
RETURN pair[0] AS source, pair[1] AS target,
       [object IN nodes(path) | [object.id, properties(object)]] AS path
