// Join objects, given as two lists of ids, unless they are joined in either direction.
// :param {sources: [], targets: []}
UNWIND range(0, size($sources) - 1) AS i
MATCH (source:SIoTObject {id: $sources[i]})
MATCH (target:SIoTObject {id: $targets[i]})
MERGE (source)-[:SOCIAL]-(target)
RETURN count(*) AS count
