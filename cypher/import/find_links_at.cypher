// The links without properties or made by a rule that some objects have, as [source, target, rule].
// :param {ids: []}
UNWIND $ids AS id
MATCH (:SIoTObject {id: id})-[link:SOCIAL]-(:SIoTObject)
WITH DISTINCT link WHERE link.toss_rule IS NOT NULL OR keys(link) = []
RETURN collect([startNode(link).id, endNode(link).id, toStringOrNull(link.toss_rule)]) AS links
