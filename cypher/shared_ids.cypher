// The ids that several objects or relays have, with the labels of each of those nodes.
//
// :param shown => 5;
CYPHER 5
MATCH (relay:SIoTObject) WHERE relay.id IS NOT NULL
WITH toStringOrNull(relay.id) AS id, collect(relay) AS nodes WHERE size(nodes) > 1
WITH id, [node IN nodes[..100] | labels(node)] AS labels
// Ids that different labels share come first.
ORDER BY all(some IN labels WHERE some = labels[0]), id
RETURN count(*) AS count, collect([id, labels])[..$shown] AS shared
