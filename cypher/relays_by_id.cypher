// The nodes of some objects, or of some that only relay.
//
// :param ids => ['USW00093067', 'USC00056323'];
CYPHER 5
MATCH (relay:SIoTObject) WHERE relay.id IN $ids
RETURN collect(relay.id) AS ids, collect(id(relay)) AS nodes
