UNWIND range(0, size($elements) - 1) AS row
MATCH (object) WHERE elementId(object) = $elements[row]
WITH row, object WHERE object:SIoTObject
UNWIND /* accuracies: <object> */ AS edge
RETURN collect(row) AS rows, collect(edge.task) AS task, collect(edge.weight) AS accuracy
