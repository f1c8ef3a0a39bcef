// The relationships at objects and tasks that are no part of the graph, such as a saved group's.
MATCH (node:SIoTObject|Task)-[link]-(other)
WHERE NOT (link:SOCIAL AND node:SIoTObject AND other:SIoTObject)
  AND NOT (link:ACCURACY AND startNode(link):SIoTObject AND endNode(link):Task)
  // One between two of our nodes is met from both ends.
  AND (node = startNode(link) OR NOT other:SIoTObject|Task)
RETURN elementId(link) AS link, type(link) AS type, labels(other) AS labels,
  CASE WHEN other:TossGroup THEN other.name END AS group,
  [each IN [startNode(link), endNode(link)] | CASE
    WHEN each:SIoTObject THEN {kind: 'object', id: toStringOrNull(each.id)}
    WHEN each:Task THEN {kind: 'task', id: toStringOrNull(each.id)}
    ELSE {kind: null, node: elementId(each)}
  END] AS ends
