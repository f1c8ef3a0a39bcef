// The properties that hold positions: the first of some pairs in which any object has two numbers
// or, with no such pair, a property that holds points. `crs` is null for a pair.
//
// :param pairs => [['latitude', 'longitude'], ['x', 'y']];
CYPHER 5
WITH COLLECT {
  UNWIND $pairs AS pair
  WITH pair WHERE EXISTS {
    MATCH (object:SIoTObject)
    WHERE all(key IN pair WHERE object[key] IS :: INTEGER NOT NULL | FLOAT NOT NULL)
  }
  RETURN {keys: pair, crs: null} LIMIT 1
} AS paired
UNWIND CASE WHEN size(paired) > 0 THEN paired ELSE COLLECT {
  MATCH (object:SIoTObject)
  WITH object LIMIT 10000
  UNWIND [key IN keys(object) WHERE object[key] IS :: POINT] AS key
  RETURN {keys: [key], crs: object[key].crs} ORDER BY key LIMIT 1
} END AS found
RETURN found.keys AS keys, found.crs AS crs
