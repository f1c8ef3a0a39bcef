// The properties of the first objects and links, each with a few of its values.
//
// :param limit => 10000;
CYPHER 5
CALL () {
  MATCH (object:SIoTObject)
  WITH object LIMIT $limit
  UNWIND keys(object) AS key
  RETURN 'objects' AS of, key, object[key] AS value
  UNION ALL
  MATCH ()-[link:SOCIAL]->()
  WITH link LIMIT $limit
  UNWIND keys(link) AS key
  RETURN 'links' AS of, key, link[key] AS value
}
WITH of, key, collect(DISTINCT value) AS values WHERE NOT key STARTS WITH 'toss_'
RETURN of, key AS property, all(value IN values WHERE value IS :: INTEGER | FLOAT) AS numeric,
       values[..8] AS examples
ORDER BY of DESC, property
