// Delete social and accuracy edges of some objects.
// :param {ids: [], limit: 0}
UNWIND $ids AS id
MATCH (:SIoTObject {id: id})-[edge:SOCIAL|ACCURACY]-()
WITH DISTINCT edge LIMIT $limit
WITH edge, edge:SOCIAL AS isSocial
DELETE edge
RETURN count(*) AS count, count(CASE WHEN isSocial THEN 1 END) AS social
