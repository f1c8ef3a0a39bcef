// The properties that hold positions: the first of some pairs in which any object has two numbers
// or, with no such pair, a property that holds points. `crs` is null for a pair. `others` could
// serve too. Names match in any case. Points are looked for in the first objects only.
//
// :param pairs => [['latitude', 'longitude'], ['x', 'y']];
CYPHER 5
WITH COLLECT { CALL db.propertyKeys() YIELD propertyKey AS key RETURN key ORDER BY key DESC } AS known
WITH COLLECT {
  UNWIND $pairs AS names
  UNWIND [key IN known WHERE toLower(key) = toLower(names[0])] AS first
  UNWIND [key IN known WHERE toLower(key) = toLower(names[1])] AS second
  WITH [first, second] AS pair WHERE EXISTS {
    MATCH (object:SIoTObject)
    WHERE all(key IN pair WHERE object[key] IS :: INTEGER NOT NULL | FLOAT NOT NULL)
  }
  RETURN {keys: pair, crs: null}
} AS paired
CALL (paired) {
  UNWIND CASE WHEN size(paired) > 0 THEN COLLECT { MATCH (object:SIoTObject) RETURN object LIMIT 100 }
         ELSE COLLECT { MATCH (object:SIoTObject) RETURN object LIMIT 10000 } END AS object
  UNWIND [key IN keys(object) WHERE object[key] IS :: POINT] AS key
  WITH key, collect(object[key].crs)[0] AS crs ORDER BY key
  RETURN collect({keys: [key], crs: crs}) AS points
}
WITH paired + points AS found WHERE size(found) > 0
RETURN found[0].keys AS keys, found[0].crs AS crs, [other IN found[1..] | other.keys] AS others
