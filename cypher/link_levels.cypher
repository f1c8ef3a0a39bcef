// The numbers that links hold under one key, in either direction, in ascending order.
//
// :param key => 'rssi';
CYPHER 5
MATCH ()-[link:SOCIAL]->()
UNWIND [link[$key], link['toss_reverse_' + $key]] AS value
WITH DISTINCT value WHERE value IS :: INTEGER NOT NULL | FLOAT NOT NULL AND -1e15 < value < 1e15
WITH value ORDER BY value
RETURN $key AS key, collect(value) AS values
