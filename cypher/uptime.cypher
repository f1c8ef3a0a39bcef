// How many seconds the server has been running.
CYPHER 5
CALL dbms.queryJmx('java.lang:type=Runtime') YIELD attributes
RETURN attributes.Uptime.value / 1000.0 AS seconds
