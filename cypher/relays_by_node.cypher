// The ids of some nodes of the social graph. One that only relays may have no id of its own, and
// then has one made of its label and its number, such as Gateway#12.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 2 };
CYPHER 5
UNWIND $nodes AS node
MATCH (relay) WHERE id(relay) = node
WITH node, relay WHERE relay:SIoTObject
RETURN collect(coalesce(relay.id, false)) AS ids, collect(node) AS nodes
