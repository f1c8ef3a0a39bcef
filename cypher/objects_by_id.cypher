// The nodes of some objects. The other queries take these numbers, which are quicker than ids.
//
// :param ids => ['USW00093067', 'USC00056323'];
CYPHER 5
MATCH (object:SIoTObject) WHERE object.id IN $ids
RETURN collect(object.id) AS ids, collect(id(object)) AS nodes
