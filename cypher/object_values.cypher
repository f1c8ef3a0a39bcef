// What objects hold under one key, for each type of value: how many, their range, some
// examples, and how many pass a comparison. It looks at `scanned` objects at most, and stops after
// `limit` that have the key. toss writes comparisons into the clauses in comments.
//
// :param key => 'elevation';
// :param scanned => 1000;
// :param limit => 1000;
// :param relays => false;
CYPHER 5
MATCH (relay:SIoTObject)
WITH relay AS object WHERE $relays OR object:SIoTObject
WITH object LIMIT $scanned
WITH object WHERE object[$key] IS NOT NULL /* wanted: AND <object> */
WITH object LIMIT $limit
WITH object[$key] AS value, true /* passes: AND <object> */ AS passes
// NaN is the one number that is not at most itself.
WITH value, passes, CASE WHEN value <= value THEN value END AS ordered,
     CASE WHEN value IS :: INTEGER | FLOAT THEN 'NUMBER' ELSE valueType(value) END AS type
WITH type, count(*) AS count, count(CASE WHEN passes THEN 1 END) AS passing,
     min(ordered) AS least, max(ordered) AS most,
     collect(DISTINCT CASE WHEN type <> 'NUMBER' THEN value END)[..100] AS examples
WITH collect({
  type: type, count: count, passing: passing, least: least, most: most, examples: examples
}) AS types
RETURN $key AS key, types
