// One saved group: the ids that it was saved with, and its query as a line of `toss batch`.
//
// :param name => 'example';
CYPHER 5
MATCH (group:TossGroup {name: $name})
RETURN group.name AS name, group.members AS members, group.query AS query,
       group.objective AS objective, group.method AS method, group.numbers AS numbers
