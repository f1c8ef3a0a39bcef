// How many objects and tasks the graph has.
RETURN COUNT { (:SIoTObject) } + COUNT { (:Task) } AS count
