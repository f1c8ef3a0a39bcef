// The stored format's version, and whether an import has pointed searches at its staged labels.
// A graph written in plain Cypher has no record.
MATCH (record:TossMeta)
RETURN record.format AS format, record.generation AS generation, record.staged AS staged,
  record.kinds AS kinds
