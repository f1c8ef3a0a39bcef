// Which of the others are within some hops of one node. It searches from both ends, so it stays
// quick where a whole neighbourhood would be most of the graph.
// The bound on a path cannot be a parameter: change the number before /* hops */.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param node => COLLECT { MATCH (o:SIoTObject) WHERE o.id = 'USW00093067' RETURN id(o) }[0];
// :param others => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 1000 };
CYPHER 5
MATCH (object) WHERE id(object) = $node
UNWIND [node IN $others WHERE node <> $node] AS node
MATCH (other) WHERE id(other) = node
MATCH path = shortestPath((object)-[:SOCIAL*..5 /* hops */]-(other))
WHERE all(relay IN nodes(path) WHERE relay:SIoTObject)
  /* down: AND all(relay IN nodes(path) WHERE <relay>) */
  /* link_where: AND all(link IN relationships(path) WHERE <link>) */
  /* relay_where: AND all(relay IN nodes(path) WHERE relay = object OR relay = other OR <relay>) */
RETURN collect(other.id) AS ids, collect(node) AS near
