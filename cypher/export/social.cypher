// The social edges that leave some objects, given by element id. `rows` are positions in that list.
// :param {elements: []}
UNWIND range(0, size($elements) - 1) AS row
MATCH (source) WHERE elementId(source) = $elements[row]
MATCH (source)-[link:SOCIAL]->(relay:SIoTObject)
RETURN collect(row) AS rows, collect(coalesce(toStringOrNull(relay.id), '')) AS target,
  collect(properties(link)) AS properties
