// The saved groups, with the ids that each was saved with and how many are still linked.
CYPHER 5
MATCH (group:TossGroup)
RETURN group.name AS name, group.objective AS objective, group.status AS status,
       group.members AS members, COUNT { (group)-[:MEMBER]->() } AS linked,
       group.query AS query, toString(group.saved) AS saved
ORDER BY name
