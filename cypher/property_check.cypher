// For each property key, whether some object holds a number under it, and some anything else.
//
// :param keys => ['elevation', 'name', 'altitude'];
CYPHER 5
UNWIND $keys AS key
RETURN key,
  EXISTS {
    (object:SIoTObject) WHERE object[key] IS NOT NULL AND object[key] IS :: INTEGER | FLOAT
  } AS numbers,
  EXISTS { (object:SIoTObject) WHERE object[key] IS NOT :: INTEGER | FLOAT } AS others
