// For each of some properties, those of some nodes that have it, and their values.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 1000 };
// :param keys => ['elevation', 'name'];
CYPHER 5
UNWIND $keys AS key
CALL (key) {
  UNWIND $nodes AS node
  MATCH (object) WHERE id(object) = node
  WITH node, object[key] AS value WHERE value IS NOT NULL
  RETURN collect(node) AS nodes, collect(value) AS values
}
RETURN key, nodes, values
