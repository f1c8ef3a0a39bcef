// Point searches at the staged labels or the stored ones, and tell those under way to start over.
// :param {staged: false}
MATCH (record:TossMeta)
SET record.staged = $staged, record.generation = randomUUID()
RETURN count(*) AS count
