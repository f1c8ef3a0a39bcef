// The labels of nodes that are no objects, though a social edge joins them to one.
// It looks at `scanned` edges at most.
//
// :param scanned => 10000;
CYPHER 5
MATCH (:SIoTObject)-[:SOCIAL]-(other)
WITH other LIMIT $scanned
WITH other WHERE NOT other:SIoTObject
UNWIND labels(other) AS label
RETURN collect(DISTINCT label) AS labels
