// How many seconds ago a database was last started.
//
// :param name => 'neo4j';
CYPHER 5
SHOW DATABASE $name YIELD lastStartTime
RETURN min(datetime().epochSeconds - lastStartTime.epochSeconds - 1) AS seconds
