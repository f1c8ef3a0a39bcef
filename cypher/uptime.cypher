// How long the server has been running. A store can be exchanged only while it is not, so a search
// asks this before it trusts what it fetched some time ago.
CYPHER 5
CALL dbms.queryJmx('java.lang:type=Runtime') YIELD attributes
RETURN attributes.Uptime.value / 1000.0 AS seconds
