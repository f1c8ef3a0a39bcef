// What links hold under one key, for each type of value: how many, their range, some
// examples, and how many pass a comparison. It looks at `scanned` links at most, and stops after
// `limit` that have the key. toss writes comparisons into the clauses in comments.
//
// :param key => 'rssi';
// :param scanned => 1000;
// :param limit => 1000;
CYPHER 5
MATCH ()-[link:SOCIAL]->()
WITH link LIMIT $scanned
WITH link WHERE link[$key] IS NOT NULL /* wanted: AND <link> */
WITH link LIMIT $limit
WITH link[$key] AS value, true /* passes: AND <link> */ AS passes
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
