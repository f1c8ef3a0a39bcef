// How long the server has been running. A store can be exchanged only while it is not, so a search
// asks this before it trusts what it fetched some time ago. Other editions than Community can also
// stop one database alone, which database_start tells.
CYPHER 5
CALL dbms.queryJmx('java.lang:type=Runtime') YIELD attributes
RETURN attributes.Uptime.value / 1000.0 AS seconds,
       'community' IN COLLECT { CALL dbms.components() YIELD edition RETURN edition } AS community,
       COLLECT { CALL db.info() YIELD name RETURN name }[0] AS database
