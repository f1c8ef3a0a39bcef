// Create the tasks that are new.
// :param {rows: []}
UNWIND $rows AS row
MERGE (:Task {id: row.id})
RETURN count(*) AS count
