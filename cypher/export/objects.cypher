// Every object with its properties, and how many relationships leave it.
MATCH (object:SIoTObject)
RETURN elementId(object) AS element, toStringOrNull(object.id) AS id,
  properties(object) AS properties, COUNT { (object)-->() } AS edges
