// For each step of some routes, the least length of a link between its two nodes, and the id and
// properties of the node that it leads to. The verifier adds these up.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param key => 'km';
// :param steps => [COLLECT { MATCH (o:SIoTObject) WHERE o.id IN ['USW00093067', 'USC00056323'] RETURN id(o) }];
CYPHER 5
UNWIND $steps AS step
MATCH (object) WHERE id(object) = step[0]
MATCH (relay) WHERE id(relay) = step[1]
WITH step, object, relay WHERE relay:SIoTObject /* down: AND <relay> */
RETURN step, relay.id AS id, properties(relay) AS properties,
       true /* relay_where: AND <relay> */ AS relays,
       COLLECT {
         MATCH (object)-[link:SOCIAL]-(relay) WHERE true /* link_where: AND <link> */
         RETURN [link[$key], link['toss_reverse_' + $key]]
       } AS lengths
