// Write a group back as a node that is linked to its members, unless the name is taken.
// The ids are kept on the node too, so that they outlast an import that drops a member.
//
// :param name => 'example';
// :param ids => ['USW00093067', 'USC00056323'];
// :param details => {objective: 3.9, status: 'feasible', method: 'auto', query: '{}'};
CYPHER 5
WITH COLLECT { MATCH (object:SIoTObject) WHERE object.id IN $ids RETURN object } AS objects,
     EXISTS { (:TossGroup {name: $name}) } AS taken
CALL (objects, taken) {
  WITH objects WHERE NOT taken AND size(objects) = size($ids)
  CREATE (group:TossGroup {name: $name, saved: datetime()})
  SET group += $details, group.members = [name IN $ids | toString(name)]
  FOREACH (object IN objects | CREATE (group)-[:MEMBER]->(object))
}
RETURN taken, size(objects) AS found
