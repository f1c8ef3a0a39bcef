// Join staged objects by links with properties: two lists of element ids and one of maps.
// :param {sources: [], targets: [], properties: []}
UNWIND range(0, size($sources) - 1) AS i
MATCH (source) WHERE elementId(source) = $sources[i]
MATCH (target) WHERE elementId(target) = $targets[i]
CREATE (source)-[link:SOCIAL]->(target)
SET link = $properties[i]
RETURN count(*) AS count
