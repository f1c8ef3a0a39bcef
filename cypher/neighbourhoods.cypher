// For each node, the other objects within some hops of it, up to a limit. Any object relays.
// The bound on a path cannot be a parameter: change the number before /* hops */.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) };
// :param limit => 1000000;
CYPHER 5
UNWIND $nodes AS node
MATCH (object) WHERE id(object) = node
CALL (object) {
  MATCH path = (object)-[:SOCIAL*1..2 /* hops */]-(other)
  WHERE all(relay IN nodes(path) WHERE relay:SIoTObject)
    /* down: AND all(relay IN nodes(path) WHERE <relay>) */
    /* link_where: AND all(link IN relationships(path) WHERE <link>) */
  // DISTINCT makes this a breadth-first search. Without it, every path would be listed.
  WITH DISTINCT other WHERE other <> object
  WITH other LIMIT $limit
  RETURN collect(id(other)) AS near
}
RETURN object.id AS id, node, near
