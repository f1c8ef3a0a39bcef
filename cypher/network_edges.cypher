// Every social edge as stored, or one of some equal parts of them: two lists of ends.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param parts => 1;
// :param part => 0;
CYPHER 5
MATCH (source)-[link:SOCIAL]->(target)
WHERE id(link) % $parts = $part /* link_where: AND <link> */
RETURN collect(id(source)) AS sources, collect(id(target)) AS targets
