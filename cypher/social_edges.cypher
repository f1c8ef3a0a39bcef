// The social edges that lead from some nodes to any of a larger set, as stored: two lists of ends.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) };
// :param among => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 1000 };
CYPHER 5
UNWIND $nodes AS source
MATCH (object)-[link:SOCIAL]->(other) WHERE id(object) = source
WITH source, link, id(other) AS target
WHERE target IN $among /* link_where: AND <link> */
RETURN collect(source) AS sources, collect(target) AS targets
