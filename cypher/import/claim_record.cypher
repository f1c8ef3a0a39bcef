// Name the import that may write from now on, and create the record if there is none.
// :param {writer: 'an import', format: 1}
MERGE (record:TossMeta)
SET record.writer = $writer, record.format = $format
