// The element ids of some nodes that are marked for deletion.
// :param {limit: 10}
MATCH (node:TossOld)
WITH node LIMIT $limit
RETURN collect(elementId(node)) AS nodes
