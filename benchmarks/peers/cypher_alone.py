"""Enumeration in Cypher alone, as a careful analyst would write it.

Each candidate's links are looked up once. Groups grow in one order, so each is met once, and a
group is dropped as soon as it cannot meet the constraints.
"""

from benchmarks.bench import Line
from toss_neo.errors import DatabaseError, OutOfTimeError
from toss_neo.store.session.database import Database

CANDIDATES = """
    MATCH (task:Task)<-[edge:ACCURACY]-(object:SIoTObject) WHERE task.id IN $tasks
    WITH object, sum(edge.weight) AS alpha, min(edge.weight) AS least WHERE least >= $tau
    WITH collect({object: object, alpha: alpha}) AS rows, collect(object) AS objects
    UNWIND rows AS row
    WITH row.object AS object, row.alpha AS alpha, objects
"""
LINKS = """COLLECT {{
    MATCH (object)-[:SOCIAL*1..{hops}]-(other)
    WITH DISTINCT other WHERE other <> object AND other IN objects RETURN id(other)
}}"""
LINKS_BY_PAIRS = """COLLECT {{
    UNWIND [other IN objects WHERE id(other) > id(object)] AS other
    MATCH shortestPath((object)-[:SOCIAL*..{hops}]-(other)) RETURN id(other)
}}"""
START = """
    WITH object, alpha, objects, {adjacent} AS adjacent WHERE size(adjacent) >= $k
    WITH {{node: id(object), alpha: alpha, adjacent: adjacent, near: {near}}} AS one
    ORDER BY one.node
    WITH collect(one) AS pool, [] AS group, 0.0 AS value
"""
# The two tests on $k: every member can still reach it, and so can whoever stays in the pool.
GROW = """
    UNWIND range(0, size(pool) - {left} - 1) AS at
    WITH pool[at] AS one, pool[at + 1..] AS pool, group, value
    WITH group + one AS group, value + one.alpha AS value, one, pool
    WHERE $k <= {left}
       OR all(a IN group WHERE size([b IN group WHERE b.node IN a.adjacent]) + {left} >= $k)
    WITH group, value, [
        other IN pool[..CASE {left} WHEN 0 THEN 0 ELSE size(pool) END]
        WHERE (one.near IS NULL OR other.node IN one.near)
          AND ($k < {left} OR size([b IN group WHERE other.node IN b.adjacent]) + {left} > $k)
    ] AS pool
"""


def solve(database: Database, line: Line, limit: float) -> float | None:
    """The proven optimum, or None if there is provably no group."""
    hops, degree = line.get("h"), line.get("k", 0)
    near = (LINKS if hops <= 3 else LINKS_BY_PAIRS).format(hops=hops) if hops else "null"
    text = CANDIDATES + START.format(adjacent=LINKS.format(hops=1) if degree else "[]", near=near)
    text += "".join(GROW.format(left=left) for left in reversed(range(line["p"])))
    parameters = {"tasks": line["tasks"], "tau": line["tau"], "k": degree}
    try:
        (row,) = database.read(text + "RETURN max(value) AS best", parameters, seconds=limit)
    except DatabaseError as error:
        if "Memory" in getattr(error, "code", ""):  # It has not finished either way.
            raise OutOfTimeError from None
        raise
    best: float | None = row["best"]
    return best
