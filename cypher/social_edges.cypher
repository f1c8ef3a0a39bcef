// The social edges that lead from some nodes to any of a larger set, as stored: two lists of ends.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) };
// :param among => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 1000 };
CYPHER 5
UNWIND $nodes AS source
MATCH (object)-[:SOCIAL]->(other) WHERE id(object) = source
WITH source, id(other) AS target
WHERE target IN $among
RETURN collect(source) AS sources, collect(target) AS targets
