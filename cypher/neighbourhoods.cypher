// For each node, the other objects within some hops of it, up to a limit. Any object relays.
// The bound on a path cannot be a parameter: change the number before /* hops */.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) };
// :param limit => 1000000;
CYPHER 5
UNWIND $nodes AS node
MATCH (object) WHERE id(object) = node
CALL (object) {
  MATCH path = (object)-[:SOCIAL*1..2 /* hops */]-(other)
  WHERE all(relay IN nodes(path) WHERE relay:SIoTObject)
  // DISTINCT makes this a breadth-first search. Without it, every path would be listed.
  WITH DISTINCT other WHERE other <> object
  WITH other LIMIT $limit
  RETURN collect(id(other)) AS near
}
RETURN object.id AS id, node, near
