// How many of the first links lack each of some properties. NaN counts as lacking.
//
// :param keys => ['km', 'rssi'];
// :param scanned => 20000;
CYPHER 5
UNWIND $keys AS key
CALL (key) {
  MATCH ()-[link:SOCIAL]->()
  WITH link LIMIT $scanned
  WITH link[key] AS value
  WITH CASE WHEN value IS :: FLOAT THEN coalesce(isNaN(value), true) END AS absent
  RETURN count(*) AS links, count(CASE WHEN absent THEN 1 END) AS lacking
}
RETURN key, links, lacking
