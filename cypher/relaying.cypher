// Those of some nodes that a path may lead through.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 1000 };
CYPHER 5
UNWIND $nodes AS node
MATCH (relay) WHERE id(relay) = node /* relay_where: AND <relay> */
RETURN collect(node) AS nodes
