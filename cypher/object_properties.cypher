// The property keys that objects have.
CYPHER 5
MATCH (object:SIoTObject)
UNWIND keys(object) AS key
RETURN collect(DISTINCT key) AS keys
