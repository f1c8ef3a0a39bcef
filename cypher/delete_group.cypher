// Delete a saved group. Its members stay.
//
// :param name => 'example';
CYPHER 5
MATCH (group:TossGroup {name: $name})
DETACH DELETE group
RETURN count(*) AS deleted
