// Create objects or update their properties.
// :param {rows: []}
UNWIND $rows AS row
MERGE (object:SIoTObject {id: row.id})
SET object += row
RETURN count(*) AS count
