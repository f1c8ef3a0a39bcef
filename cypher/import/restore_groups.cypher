// Save exported groups again, and return the names that a different group has taken.
// :param {groups: [{properties: {name: 'example'}, linked: ['a']}]}
UNWIND $groups AS row
MERGE (group:TossGroup {name: row.properties.name})
// The driver sends UTC as a named zone, where the time was saved with an offset.
ON CREATE SET group = row.properties, group.saved = CASE
  WHEN row.properties.saved IS :: ZONED DATETIME NOT NULL
  THEN datetime({datetime: row.properties.saved, timezone: 'Z'}) ELSE row.properties.saved END
WITH row, group, coalesce(group.members, []) = coalesce(row.properties.members, []) AS isSame
CALL (row, group, isSame) {
  UNWIND CASE WHEN isSame THEN row.linked ELSE [] END AS id
  MATCH (object:SIoTObject {id: id})
  MERGE (group)-[:MEMBER]->(object)
}
RETURN collect(CASE WHEN NOT isSame THEN group.name END) AS taken
