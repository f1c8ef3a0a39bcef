"""Read a finished group's facts from the database again, for the verifier."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import combinations
from math import comb, fsum, inf
from threading import Timer
from typing import Any

from neo4j.spatial import Point, WGS84Point

from toss_neo.answer import Member, tidy
from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError, OutOfTimeError, TossError
from toss_neo.query import Query
from toss_neo.solvers.model.evidence import Evidence, Pair
from toss_neo.store.connection import Row
from toss_neo.store.reading.filters import passing_where, spellings
from toss_neo.store.reading.reader import Reader

_ROUTED_PAIRS = 500  # Every pair of a group of 32.
_SECONDS_A_PATH = 0.0007
_SECONDS_A_PAIR = 2e-6
_SECONDS_FOR_CURIOSITY = 1.0


def seconds_for_evidence(query: Query, candidates: int) -> float:
    """How much of the time limit to keep back for `read_evidence` and the verifier."""
    pairs = comb(query.size, 2)
    measured = pairs
    if query.hops:  # The next best groups mostly differ from the best by a member each.
        measured = min(pairs + (query.top - 1) * query.size, max(comb(candidates, 2), pairs))
    if (query.hops or 0) <= 4:  # Then many pairs are measured by neighbourhoods.
        measured = min(measured, max(_ROUTED_PAIRS, 10 * (query.size + query.top)))
    return 0.03 + _SECONDS_A_PATH * measured + _SECONDS_A_PAIR * pairs * query.top


@contextmanager
def planning_ahead(reader: Reader, query: Query) -> Iterator[None]:
    """If the block runs long, have the server plan the statements of `read_evidence` meanwhile.

    On a server that has just started, planning them takes longer than is kept back.
    """

    def plan() -> None:
        aside = reader.under(Clock(reader.clock.left()))
        aside.statistics = Counter()
        # Plans are kept by the length of each list, to a power of ten. No node is negative.
        with suppress(TossError, OutOfTimeError):
            aside.rows("members", nodes=[-1] * query.size, tasks=spellings(query.tasks))
            for pairs in (1, 10, 100, 1000):
                aside.rows("shortest_paths", pairs=[(-1, -1)] * pairs)

    timer = Timer(reader.clock.left() / 3, plan)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def read_evidence(
    reader: Reader, query: Query, groups: Sequence[Collection[int]]
) -> list[Evidence]:
    """The evidence for each group, with routes for the first."""
    if not groups:
        return []
    nodes = passing_where(reader, query, sorted({node for group in groups for node in group}))
    rows = reader.rows("members", nodes=nodes, tasks=spellings(query.tasks))
    members = {row["node"]: _member(reader, query, row) for row in rows}
    edges = {(row["node"], other) for row in rows for other in row["neighbours"]}
    present = [sorted(members.keys() & group) for group in groups]

    measured = present if query.hops else present[:1]
    pairs = {pair for group in measured for pair in combinations(group, 2)}
    distances: dict[Pair, float] = dict.fromkeys(pairs & edges, 1)
    routes: dict[Pair, list[Member]] = {}
    if query.hops:
        _measure(reader, pairs, distances, routes)
    else:  # The diameter is then only of interest, and not worth a long wait.
        brief = Clock(min(reader.clock.left() / 2, _SECONDS_FOR_CURIOSITY))
        with suppress(OutOfTimeError):
            _measure(reader.under(brief), pairs, distances, routes)

    return [
        Evidence(
            {node: members[node] for node in group},
            edges.intersection(combinations(group, 2)),
            distances,
            [routes[pair] for pair in combinations(group, 2) if pair in routes],
        )
        for group in present
    ]


def _measure(
    reader: Reader, pairs: set[Pair], distances: dict[Pair, float], routes: dict[Pair, list[Member]]
) -> None:
    """Fill in the distance of each pair that has none."""
    left = sorted(pairs - distances.keys())
    if len(left) > _ROUTED_PAIRS:
        _measure_by_neighbourhoods(reader, left, distances)
        left = [pair for pair in left if pair not in distances]
    for row in reader.rows("shortest_paths", pairs=left) if left else ():
        pair = row["source"], row["target"]
        distances[pair] = len(row["path"]) - 1 if row["path"] else inf
        if row["path"] and len(pairs) <= _ROUTED_PAIRS:
            routes[pair] = [
                Member(id=name, properties=_plain(reader, properties))
                for name, properties in row["path"]
            ]
    if pairs - distances.keys():
        raise GraphChangedError("a member is gone")


def _measure_by_neighbourhoods(
    reader: Reader, pairs: list[Pair], distances: dict[Pair, float]
) -> None:
    """Settle distances of up to four with a fetch for each member, not a search for each pair."""
    around: dict[tuple[int, int], set[int]] = {}
    for distance, (wide, narrow) in enumerate([(1, 1), (2, 1), (2, 2)], start=2):
        pairs = [pair for pair in pairs if pair not in distances]
        if nodes := sorted({node for pair in pairs for node in pair if (node, wide) not in around}):
            rows = reader.rows("neighbourhoods", nodes=nodes, hops=wide, limit=2**62)
            around |= {(node, wide): set() for node in nodes}
            around |= {(row["node"], wide): set(row["near"]) for row in rows}
        for one, other in pairs:
            reader.clock.check()
            if not around[one, wide].isdisjoint(around[other, narrow]):
                distances[one, other] = distance


def _member(reader: Reader, query: Query, row: Row) -> Member:
    weights = {str(task): weight for task, weight in row["accuracy"]}
    sound = all(type(weight) in (int, float) and weight > 0 for weight in weights.values())
    if not sound or len(weights) < len(row["accuracy"]):
        raise GraphChangedError("a member's accuracy has changed")
    accuracy = {task: float(weights[task]) for task in query.tasks if task in weights}
    alpha = tidy(fsum(weight * query.weight(task) for task, weight in accuracy.items()))
    properties = _plain(reader, row["properties"])
    return Member(id=row["id"], accuracy=accuracy, alpha=alpha, properties=properties)


def _plain(reader: Reader, properties: Row) -> Row:
    """An object's properties besides its id, free of the driver's types."""
    id_key = reader.schema.object_id
    return {key: _native(value) for key, value in sorted(properties.items()) if key != id_key}


def _native(value: Any) -> Any:
    if isinstance(value, Point):
        axes = ("longitude", "latitude", "height") if isinstance(value, WGS84Point) else "xyz"
        return dict(zip(axes, value, strict=False))
    if isinstance(value, list):
        return [_native(item) for item in value]
    if hasattr(value, "to_native"):
        return value.to_native()
    return value.iso_format() if hasattr(value, "iso_format") else value
