// Delete links that a rule made, given as two lists of ids and one of the rules' names.
// :param {sources: [], targets: [], rules: []}
UNWIND range(0, size($sources) - 1) AS i
MATCH (source:SIoTObject {id: $sources[i]})
MATCH (target:SIoTObject {id: $targets[i]})
MATCH (source)-[link:SOCIAL {toss_rule: $rules[i]}]->(target)
DELETE link
RETURN count(*) AS count, count(*) AS removed
