// Put new links in the place of each pair's stored ones. A pair with no new link is unlinked.
// A `turned` link runs from the target to the source, which only matters if it is `directed`.
// With `ifAbsent`, a pair that has a link is left alone.
// :param {pairs: []}
UNWIND $pairs AS pair
MATCH (source:SIoTObject {id: pair.source})
MATCH (target:SIoTObject {id: pair.target})
WITH pair, source, target, COLLECT { MATCH (source)-[link:SOCIAL]-(target) RETURN link } AS old
WHERE NOT (pair.ifAbsent AND size(old) > 0)
WITH source, target, old, pair.links AS new, size([each IN pair.links WHERE any(link IN old
  WHERE properties(link) = each.properties
    AND (NOT each.directed OR (startNode(link) = target) = each.turned))]) AS same
WHERE same < size(old) OR same < size(new)
WITH source, target, old, new, same,
  CASE WHEN size(old) < size(new) THEN size(old) ELSE size(new) END AS kept
FOREACH (link IN old | DELETE link)
FOREACH (each IN [each IN new WHERE NOT each.turned] |
  CREATE (source)-[link:SOCIAL]->(target) SET link = each.properties)
FOREACH (each IN [each IN new WHERE each.turned] |
  CREATE (target)-[link:SOCIAL]->(source) SET link = each.properties)
RETURN count(*) AS count, sum(size(new) - kept) AS added, sum(kept - same) AS changed,
  sum(size(old) - kept) AS removed
