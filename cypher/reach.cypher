// Those of some nodes that reach a gateway, each with the nearest that it reaches.
// The clause marked `reach` says what a gateway is. The number before /* hops */ is one less than
// the hops allowed. `avoid` is empty, or gives for each node one other node that it must not use.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) };
// :param avoid => [];
CYPHER 5
UNWIND range(0, size($nodes) - 1) AS place
WITH place, $nodes[place] AS node, coalesce($avoid[place], -1) AS avoid
MATCH (object) WHERE id(object) = node
CALL (object, avoid) {
  MATCH path = (object)-[:SOCIAL*0..1 /* hops */]-(last)
  WHERE all(relay IN nodes(path) WHERE relay:SIoTObject AND id(relay) <> avoid)
    /* down: AND all(relay IN nodes(path) WHERE <relay>) */
    /* link_where: AND all(link IN relationships(path) WHERE <link>) */
    /* relay_where: AND all(relay IN nodes(path) WHERE relay = object OR <relay>) */
  WITH DISTINCT last
  MATCH step = (last)-[:SOCIAL*0..1]-(relay)
  WHERE relay:SIoTObject AND id(relay) <> avoid /* reach: AND <relay> */ /* down: AND <relay> */
    /* link_where: AND all(link IN relationships(step) WHERE <link>) */
  RETURN id(relay) AS gateway LIMIT 1
}
RETURN collect(place) AS places, collect(node) AS nodes, collect(gateway) AS gateways
