// Every saved group with its properties, and the ids of the members that are still linked to it.
MATCH (group:TossGroup) WHERE group.name IS :: STRING NOT NULL
RETURN properties(group) AS properties, COLLECT {
  MATCH (group)-[:MEMBER]->(object:SIoTObject) RETURN toStringOrNull(object.id) AS id ORDER BY id
} AS linked
ORDER BY group.name
