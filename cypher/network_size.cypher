// How many objects and social edges there are, from Neo4j's own counts and with no scan.
// A search weighs by these whether to fetch the whole social graph.
CYPHER 5
CALL () { MATCH (object:SIoTObject) RETURN count(object) AS objects }
CALL () { MATCH ()-[link:SOCIAL]->() RETURN count(link) AS edges }
RETURN objects, edges
