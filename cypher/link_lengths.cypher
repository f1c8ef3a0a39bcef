// Each social edge's length under one property, for the routes that a limit is set on. Of a link's
// two directions the greater counts. `lacking` is how many have no such number, and `negative` names
// a link whose number is below 0. It reads one of some equal parts of the edges.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param key => 'km';
// :param parts => 1;
// :param part => 0;
CYPHER 5
MATCH (source)-[link:SOCIAL]->(target)
WHERE id(link) % $parts = $part /* link_where: AND <link> */
WITH source, target, link[$key] AS there, link['toss_reverse_' + $key] AS back
WITH source, target, there < 0 OR back < 0 AS negative,
     CASE WHEN there IS NULL OR back > there THEN back ELSE there END AS length
WITH source, target, negative, CASE WHEN 0 <= length < Inf THEN length END AS length
WITH collect(CASE WHEN length >= 0 THEN id(source) END) AS sources,
     collect(CASE WHEN length >= 0 THEN id(target) END) AS targets,
     collect(length) AS lengths, count(*) AS links,
     collect(CASE WHEN negative THEN [id(source), id(target)] END) AS negative
RETURN sources, targets, lengths, links - size(lengths) AS lacking, negative[0] AS negative
