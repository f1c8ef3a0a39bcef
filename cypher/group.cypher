// A group with its relays and the links on its routes, for Neo4j Browser to draw. `--format cypher`
// prints this with its values filled in. `unnamed` finds the relays that have no id by their nodes.
//
// :param members => ['USW00093067', 'USC00056323'];
// :param ids => ['USW00093067', 'USC00056323'];
// :param steps => [['USW00093067', 'USC00056323']];
CYPHER 5
WITH $members AS members,
     $steps AS steps
MATCH (relay:SIoTObject) WHERE relay.id IN $ids /* unnamed: OR <relay> */
WITH members, steps, relay AS object
OPTIONAL MATCH route = (object)-[link:SOCIAL]->(relay:SIoTObject)
WHERE ([object.id, relay.id] IN steps OR [relay.id, object.id] IN steps) /* link_where: AND <link> */
RETURN object, object.id IN members AS member, collect(route) AS routes, collect(elementId(link)) AS links
