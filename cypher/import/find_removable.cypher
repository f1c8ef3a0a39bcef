// Which of some ids are objects, how many edges those have, and which saved groups hold them.
// :param {ids: []}
UNWIND $ids AS id
MATCH (object:SIoTObject {id: id})
RETURN collect(id) AS found, sum(COUNT { (object)-[:SOCIAL|ACCURACY]-() }) AS edges,
  collect(COLLECT { MATCH (group:TossGroup)-[:MEMBER]->(object) RETURN group.name }) AS groups
