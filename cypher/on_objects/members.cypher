CYPHER 5
UNWIND $nodes AS node
MATCH (object) WHERE id(object) = node
WITH node, object WHERE object:SIoTObject
RETURN object.id AS id, node, properties(object) AS properties,
  [edge IN /* asked: <object> */ | [edge.task, edge.weight]] AS accuracy,
  COLLECT {
    MATCH (object)-[link:SOCIAL]-(other)
    WITH link, id(other) AS neighbour
    WHERE neighbour IN $nodes AND neighbour <> node /* link_where: AND <link> */
    RETURN DISTINCT neighbour
  } AS neighbours
ORDER BY id
