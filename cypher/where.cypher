// The nodes whose properties pass every comparison. A stored number is compared with `number`,
// and anything else, as text, with `text`. An object that lacks the property never passes.
// toss itself gives no `comparisons`. It writes its own, which know dates, units and lists, into
// the clause in a comment.
//
// :param nodes => COLLECT { MATCH (o:SIoTObject) RETURN id(o) LIMIT 1000 };
// :param comparisons => [{key: 'elevation', operator: '>=', number: 1700, text: null}];
CYPHER 5
UNWIND $nodes AS node
MATCH (object) WHERE id(object) = node
WITH node, object
WHERE true /* where: AND <object> */ AND all(
  comparison IN $comparisons WHERE all(
    stored IN [object[comparison.key]] WHERE stored IS NOT NULL AND all(
      sides IN [
        CASE WHEN stored IS :: INTEGER | FLOAT THEN [stored, comparison.number]
        WHEN stored IS :: BOOLEAN THEN [toString(stored), toLower(comparison.text)]
        ELSE [toStringOrNull(stored), comparison.text] END
      ]
      WHERE CASE comparison.operator
        WHEN '=' THEN sides[0] = sides[1]
        WHEN '!=' THEN coalesce(sides[0] <> sides[1], true)
        WHEN '<' THEN sides[0] < sides[1]
        WHEN '<=' THEN sides[0] <= sides[1]
        WHEN '>' THEN sides[0] > sides[1]
        WHEN '>=' THEN sides[0] >= sides[1]
      END
    )
  )
)
RETURN collect(object.id) AS ids, collect(node) AS nodes
