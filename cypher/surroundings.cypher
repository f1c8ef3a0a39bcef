// The objects within some hops of any of the nodes, themselves included, with their ids.
// The bound on a path cannot be a parameter: change the number before /* hops */.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) };
CYPHER 5
UNWIND $nodes AS node
MATCH (object) WHERE id(object) = node
MATCH path = (object)-[:SOCIAL*0..1 /* hops */]-(other)
WHERE all(relay IN nodes(path) WHERE relay:SIoTObject)
  /* down: AND all(relay IN nodes(path) WHERE <relay>) */
  /* link_where: AND all(link IN relationships(path) WHERE <link>) */
WITH DISTINCT other WHERE other:SIoTObject
RETURN collect(coalesce(other.id, false)) AS ids, collect(id(other)) AS nodes
