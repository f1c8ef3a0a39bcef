// Copy relationships, with their type and properties, between other nodes. All are element ids.
// :param {links: []}
UNWIND $links AS row
MATCH ()-[link]->() WHERE elementId(link) = row.link
MATCH (source) WHERE elementId(source) = row.start
MATCH (target) WHERE elementId(target) = row.end
CALL (link, source, target) {
  CREATE (source)-[copy:$(type(link))]->(target)
  SET copy = properties(link)
}
RETURN count(*) AS count
