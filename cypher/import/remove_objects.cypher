// Delete objects. A node that has another label too only stops being an object.
// :param {ids: []}
UNWIND $ids AS id
MATCH (object:SIoTObject {id: id})
REMOVE object:SIoTObject
FOREACH (_ IN CASE WHEN labels(object) = [] THEN [1] ELSE [] END | DETACH DELETE object)
RETURN count(*) AS count, count(*) AS removed
