// Delete relationships of marked nodes. One that has another label too loses only the graph's own.
// :param {nodes: [], limit: 0}
UNWIND $nodes AS element
MATCH (node:TossOld) WHERE elementId(node) = element
WITH node, size(labels(node)) = 1 AS onlyOurs
MATCH (node)-[edge]-(other)
WHERE onlyOurs OR (edge:SOCIAL|ACCURACY AND other:TossOld)
WITH DISTINCT edge LIMIT $limit
DELETE edge
RETURN count(*) AS count
