// Whether this is the Community Edition, and what the database is called. Other editions can stop
// one database while the server runs on, which database_start then tells.
CYPHER 5
RETURN 'community' IN COLLECT { CALL dbms.components() YIELD edition RETURN edition } AS community,
       COLLECT { CALL db.info() YIELD name RETURN name }[0] AS database
