// The first nodes of the social graph, in no order. A picture of a small graph starts from these.
//
// :param limit => 1000;
CYPHER 5
MATCH (relay:SIoTObject)
WITH relay LIMIT $limit
RETURN collect(id(relay)) AS nodes
