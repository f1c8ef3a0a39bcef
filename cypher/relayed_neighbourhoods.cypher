// For each node, the other objects that some relays and one last hop lead to, up to a limit.
// The object at the end need not be able to relay. Change the number before /* hops */ to allow
// more relays: it is one less than the length of the path.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) };
// :param limit => 1000000;
CYPHER 5
UNWIND $nodes AS node
MATCH (object) WHERE id(object) = node
CALL (object) {
  MATCH path = (object)-[:SOCIAL*0..1 /* hops */]-(last)
  WHERE all(relay IN nodes(path) WHERE relay:SIoTObject)
    /* down: AND all(relay IN nodes(path) WHERE <relay>) */
    /* link_where: AND all(link IN relationships(path) WHERE <link>) */
    /* relay_where: AND all(relay IN nodes(path) WHERE relay = object OR <relay>) */
  WITH DISTINCT last
  MATCH (last)-[link:SOCIAL]-(relay)
  WHERE relay:SIoTObject AND relay <> object /* down: AND <relay> */ /* link_where: AND <link> */
  WITH DISTINCT relay LIMIT $limit
  RETURN collect(id(relay)) AS near
}
RETURN object.id AS id, node, near
