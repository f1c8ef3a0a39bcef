// Which of some property keys no object has.
//
// :param keys => ['elevation', 'altitude'];
CYPHER 5
UNWIND $keys AS key
WITH key WHERE NOT EXISTS { MATCH (object:SIoTObject) WHERE object[key] IS NOT NULL }
RETURN collect(key) AS missing
