// Every object's id and node. An object without an id shows as false.
CYPHER 5
MATCH (object:SIoTObject)
RETURN collect(coalesce(object.id, false)) AS ids, collect(id(object)) AS nodes
