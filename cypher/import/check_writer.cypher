// Which import may write. Setting and removing a property first locks the record, so that the
// answer holds until this transaction ends.
MATCH (record:TossMeta)
SET record.locked = true
REMOVE record.locked
RETURN DISTINCT record.writer AS writer
