// The properties that the first nodes and relationships have. Neo4j's own list of keys also holds
// those that nothing has any more.
CYPHER 5
RETURN COLLECT {
  MATCH (node) WITH node LIMIT 100000 UNWIND keys(node) AS key RETURN DISTINCT key
  UNION
  MATCH ()-[link]->() WITH link LIMIT 100000 UNWIND keys(link) AS key RETURN DISTINCT key
} AS keys
