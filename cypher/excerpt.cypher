// The id of each of some nodes, with a few properties such as its name and its position.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 100 };
// :param keys => ['name', 'latitude', 'longitude'];
CYPHER 5
UNWIND $nodes AS node
MATCH (relay) WHERE id(relay) = node
WITH node, relay.id AS id, [key IN $keys | relay[key]] AS values
WHERE id IS NOT NULL
RETURN collect(node) AS nodes, collect(id) AS ids, collect(values) AS values
