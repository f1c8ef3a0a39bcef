// Every object, and every node that only relays, with its properties and how many edges leave it.
MATCH (relay:SIoTObject)
RETURN elementId(relay) AS element, toStringOrNull(relay.id) AS id,
  properties(relay) AS properties, COUNT { (relay)-->() } AS edges
