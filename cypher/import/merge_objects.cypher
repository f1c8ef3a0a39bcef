// Create objects or update their properties, and count those that were new or different.
// :param {rows: []}
UNWIND $rows AS row
OPTIONAL MATCH (old:SIoTObject {id: row.id})
WITH row, old IS NULL AS new,
  any(key IN keys(row) WHERE coalesce(old[key] <> row[key], true)) AS differs
MERGE (object:SIoTObject {id: row.id})
SET object += row
RETURN count(*) AS count, count(CASE WHEN new THEN 1 END) AS added,
  count(CASE WHEN differs AND NOT new THEN 1 END) AS changed
