// Give staged objects the stored label.
// :param {limit: 0}
MATCH (object:TossNewObject&!SIoTObject)
WITH object LIMIT $limit
SET object:SIoTObject
RETURN count(*) AS count
