// Which pairs of nodes are still within some hops of each other when some other nodes are lost.
// Each trip is two nodes and then a list of those to avoid. The answer lists places in `trips`.
// The bound on a path cannot be a parameter: change the number before /* hops */.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param trips => [COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) } + [[]]];
CYPHER 5
UNWIND range(0, size($trips) - 1) AS place
WITH place, $trips[place] AS trip
WITH place, trip[0] AS start, trip[1] AS end, trip[2] AS avoid
MATCH (source) WHERE id(source) = start
MATCH (target) WHERE id(target) = end
MATCH path = shortestPath((source)-[:SOCIAL*..5 /* hops */]-(target))
WHERE all(relay IN nodes(path) WHERE relay:SIoTObject AND NOT id(relay) IN avoid)
  /* down: AND all(relay IN nodes(path) WHERE <relay>) */
  /* link_where: AND all(link IN relationships(path) WHERE <link>) */
  /* relay_where: AND all(relay IN nodes(path) WHERE relay = source OR relay = target OR <relay>) */
RETURN collect(place) AS places
