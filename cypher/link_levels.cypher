// The numbers that links hold under one key, in either direction, in ascending order.
//
// :param key => 'rssi';
CYPHER 5
RETURN $key AS key, COLLECT {
  MATCH ()-[link:SOCIAL]->()
  UNWIND [link[$key], link['toss_reverse_' + $key]] AS value
  WITH DISTINCT value WHERE value IS :: INTEGER NOT NULL | FLOAT NOT NULL AND -Inf < value < Inf
  RETURN value ORDER BY value
} AS values
