// The accuracy edges of some objects, given by element id. `rows` are positions in that list.
// `collect` skips nulls, so a missing value becomes a blank and the lists stay in step.
// :param {elements: []}
UNWIND range(0, size($elements) - 1) AS row
MATCH (object) WHERE elementId(object) = $elements[row]
MATCH (object:SIoTObject)-[edge:ACCURACY]->(task:Task)
RETURN collect(row) AS rows, collect(coalesce(toStringOrNull(task.id), '')) AS task,
  collect(coalesce(edge.weight, '')) AS accuracy
