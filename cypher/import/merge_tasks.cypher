// Create the tasks that are new.
// :param {rows: []}
UNWIND $rows AS row
WITH row WHERE NOT EXISTS { (:Task {id: row.id}) }
CREATE (:Task {id: row.id})
RETURN count(*) AS count, count(*) AS added
