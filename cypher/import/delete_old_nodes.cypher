// Delete marked nodes. One that has another label too only loses the mark.
// :param {nodes: []}
UNWIND $nodes AS element
MATCH (node:TossOld) WHERE elementId(node) = element
REMOVE node:TossOld
WITH node WHERE labels(node) = []
DETACH DELETE node
RETURN count(*) AS count
