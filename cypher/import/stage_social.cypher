// Join staged objects, given as two lists of element ids.
// :param {sources: [], targets: []}
UNWIND range(0, size($sources) - 1) AS i
MATCH (source) WHERE elementId(source) = $sources[i]
MATCH (target) WHERE elementId(target) = $targets[i]
CREATE (source)-[:SOCIAL]->(target)
RETURN count(*) AS count
