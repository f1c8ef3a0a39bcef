// Keep how each property was written, such as money or a percentage, as one JSON object.
// :param {kinds: '{}'}
MATCH (record:TossMeta)
SET record.kinds = $kinds
RETURN count(*) AS count
