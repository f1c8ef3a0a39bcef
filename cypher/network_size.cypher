// What a search reads first: the size of the social graph, and the record that imports keep.
// The counts are Neo4j's own, and need no scan. A search weighs by them whether to fetch the whole
// graph. It is `closed` if every social edge joins two objects, so that no path needs that check.
CYPHER 5
CALL () { MATCH (object:SIoTObject) RETURN count(object) AS objects }
CALL () { MATCH ()-[link:SOCIAL]->() RETURN count(link) AS edges }
CALL () { MATCH (:SIoTObject)-[link:SOCIAL]->() RETURN count(link) AS leaving }
CALL () { MATCH ()-[link:SOCIAL]->(:SIoTObject) RETURN count(link) AS arriving }
CALL () { MATCH (task:Task) RETURN count(task) AS tasks }
RETURN objects, edges, edges = leaving = arriving AS closed,
       COLLECT { MATCH (record:TossMeta) RETURN properties(record) } AS records, tasks
