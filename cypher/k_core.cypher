// The maximal k-core among some nodes, and its edges: peel off whoever has fewer than `degree`
// distinct neighbours among those that are left, until nobody does.
// Each clause in a comment is one filter of the network. See `toss cypher show network_objects`.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 1000 };
// :param degree => 5;
CYPHER 5
UNWIND $nodes AS node
MATCH (object)-[link:SOCIAL]->(other) WHERE id(object) = node
WITH node, link, id(other) AS neighbour
WHERE neighbour IN $nodes AND neighbour <> node /* link_where: AND <link> */
UNWIND [[node, neighbour], [neighbour, node]] AS ends
WITH ends[0] AS node, collect(DISTINCT ends[1]) AS neighbours
WHERE size(neighbours) >= $degree
WITH collect({node: node, neighbours: neighbours}) AS rows
// Each round removes someone or changes nothing, so there are enough rounds.
WITH rows, reduce(
  core = {left: [row IN rows | row.node], before: -1}, round IN range(1, size(rows)) |
  CASE WHEN size(core.left) = core.before THEN core ELSE {
    before: size(core.left),
    left: [
      row IN rows
      WHERE row.node IN core.left
        AND size([neighbour IN row.neighbours WHERE neighbour IN core.left]) >= $degree
      | row.node
    ]
  } END
).left AS core
CALL (rows, core) {
  UNWIND [row IN rows WHERE row.node IN core] AS row
  UNWIND [neighbour IN row.neighbours WHERE neighbour > row.node AND neighbour IN core] AS neighbour
  RETURN collect(row.node) AS sources, collect(neighbour) AS targets
}
RETURN COLLECT { UNWIND core AS node MATCH (object) WHERE id(object) = node RETURN object.id } AS ids,
       sources, targets
