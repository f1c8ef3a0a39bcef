// How many nodes have a label, and the first of them. Long lists and texts are cut short.
CYPHER 5
RETURN COUNT { (:SIoTObject) } AS count, COLLECT {
  MATCH (node:SIoTObject)
  WITH node LIMIT $limit
  RETURN {labels: labels(node), properties: [key IN keys(node) | [key, CASE
    WHEN node[key] IS :: LIST<ANY> THEN node[key][..20]
    WHEN node[key] IS :: STRING THEN left(node[key], 200)
    ELSE node[key]
  END]]}
} AS sample
