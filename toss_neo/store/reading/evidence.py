"""Read a finished group's facts from the database again, for the verifier."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import combinations
from math import comb, fsum, inf
from threading import Timer

from toss_neo.answer import Member, tidy
from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError, OutOfTimeError, TossError
from toss_neo.positions import Axes
from toss_neo.query import Query
from toss_neo.solvers.model.evidence import Evidence, Pair, Route
from toss_neo.store.connection import Row
from toss_neo.store.reading.conditions import passing
from toss_neo.store.reading.gateways import nearest_gateways
from toss_neo.store.reading.ids import spellings
from toss_neo.store.reading.properties import native
from toss_neo.store.reading.reader import Reader
from toss_neo.store.reading.snapshot import Snapshot
from toss_neo.store.reading.topology import Topology

MOST_ROUTED = 32  # In a larger group only the distances are measured.
_ROUTED_PAIRS = comb(MOST_ROUTED, 2)
_SECONDS_A_PATH = 0.0007
_SECONDS_A_PAIR = 2e-6
_SECONDS_FOR_CURIOSITY = 1.0


def seconds_for_evidence(query: Query, candidates: int) -> float:
    """How much of the time limit to keep back for `read_evidence` and the verifier."""
    pairs = comb(query.size, 2)
    measured = pairs
    if query.hops:  # The next best groups mostly differ from the best by a member each.
        new = query.size if query.overlap is None else pairs
        measured = min(pairs + (query.top - 1) * new, max(comb(candidates, 2), pairs))
    if (query.hops or 0) <= 4 and not query.relay_where:  # Then neighbourhoods measure most.
        measured = min(measured, max(_ROUTED_PAIRS, 10 * (query.size + query.top)))
    measured += query.size * query.top * bool(query.reach)
    return 0.03 + _SECONDS_A_PATH * measured + _SECONDS_A_PAIR * pairs * query.top


@contextmanager
def planning_ahead(reader: Snapshot, topology: Topology, query: Query) -> Iterator[None]:
    """If the block runs long, have the server plan the statements of `read_evidence` meanwhile.

    On a server that has just started, planning them takes longer than is kept back.
    """

    def plan() -> None:
        aside, clauses = reader.afresh(Clock(reader.clock.left())), topology.clauses
        aside.statistics = Counter()
        # Plans are kept by the length of each list, to a power of ten. No node is negative.
        with suppress(TossError, OutOfTimeError):
            nodes, tasks = [-1] * query.size, spellings(query.tasks)
            aside.rows("members", clauses=clauses, nodes=nodes, tasks=tasks)
            for pairs in (1, 10, 100, 1000):
                aside.rows("shortest_paths", clauses=clauses, pairs=[(-1, -1)] * pairs)

    timer = Timer(reader.clock.left() / 3, plan)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def read_evidence(
    reader: Reader,
    topology: Topology,
    axes: Axes | None,
    query: Query,
    groups: Sequence[Collection[int]],
) -> list[Evidence]:
    """The evidence for each group."""
    if not groups:
        return []
    nodes, tasks = sorted({node for group in groups for node in group}), spellings(query.tasks)
    rows = reader.rows("members", clauses=topology.clauses, nodes=nodes, tasks=tasks)
    members = {row["node"]: _member(reader, axes, query, row) for row in rows}
    edges = {(row["node"], other) for row in rows for other in row["neighbours"]}
    present = [sorted(members.keys() & group) for group in groups]
    failing = members.keys() - set(passing(reader, list(members), query.where, "--where"))

    measured = present if query.hops else present[:1]
    paths = _Paths(reader, topology)
    pairs = {pair for group in measured for pair in combinations(group, 2)}
    paths.distances |= dict.fromkeys(pairs & edges, 1)
    if topology.all_relay and len(present[0]) <= MOST_ROUTED:
        paths.join_through_members(present[0], members, edges)
    reach_routes = _reach_routes(reader, topology, query, members) if query.reach else {}
    if query.hops:
        paths.measure(pairs, present[0])
    else:  # The diameter is then only of interest, and not worth a long wait.
        paths.reader = reader.under(Clock(min(reader.clock.left() / 2, _SECONDS_FOR_CURIOSITY)))
        with suppress(OutOfTimeError):
            paths.measure(pairs, present[0])

    return [
        Evidence(
            members={node: members[node] for node in group},
            edges=edges.intersection(combinations(group, 2)),
            distances=paths.distances,
            routes=dict(sorted(paths.routes.items())) if group is present[0] else {},
            failing=failing.intersection(group),
            reach_routes={node: reach_routes[node] for node in group if node in reach_routes},
            axes=axes,
        )
        for group in present
    ]


class _Paths:
    """The distances of pairs of members, and the routes in a small first group."""

    def __init__(self, reader: Reader, topology: Topology) -> None:
        self.reader = reader
        self.distances: dict[Pair, float] = {}
        self.routes: dict[Pair, Route] = {}
        self._topology = topology

    def join_through_members(
        self, group: Sequence[int], members: dict[int, Member], edges: set[Pair]
    ) -> None:
        """Two members with a third between them need no outsider, and no search."""
        in_order = sorted(group, key=lambda node: str(members[node].id))
        for one, other in set(combinations(group, 2)) - edges:
            for between in in_order:
                if (one, between) in edges and (between, other) in edges:
                    self.distances[one, other] = 2
                    self.routes[one, other] = {v: members[v] for v in (one, between, other)}
                    break

    def measure(self, pairs: set[Pair], first: Sequence[int]) -> None:
        """Fill in each pair that has no distance yet."""
        routed = set(combinations(first, 2) if len(first) <= MOST_ROUTED else ())
        others = sorted(pairs - routed - self.distances.keys())
        if len(others) > _ROUTED_PAIRS and self._topology.all_relay:
            self._measure_by_neighbourhoods(others)
        left = sorted(pairs - self.distances.keys())
        for pair, route in _routes(self.reader, self._topology, left).items():
            self.distances[pair] = len(route) - 1 if route else inf
            if route and pair in routed:
                self.routes[pair] = route
        if pairs - self.distances.keys():
            raise GraphChangedError("a member is gone")

    def _measure_by_neighbourhoods(self, pairs: list[Pair]) -> None:
        """Settle distances of up to four with a fetch for each member, not a search a pair."""
        around: dict[tuple[int, int], set[int]] = {}
        for distance, (wide, narrow) in enumerate([(1, 1), (2, 1), (2, 2)], start=2):
            pairs = [pair for pair in pairs if pair not in self.distances]
            if nodes := sorted(
                {end for pair in pairs for end in pair if (end, wide) not in around}
            ):
                rows = self._topology.neighbourhoods(self.reader, nodes, wide)
                around |= {(node, wide): set() for node in nodes}
                around |= {(row["node"], wide): set(row["near"]) for row in rows}
            for one, other in pairs:
                self.reader.clock.check()
                if not around[one, wide].isdisjoint(around[other, narrow]):
                    self.distances[one, other] = distance


def _routes(reader: Reader, topology: Topology, pairs: Sequence[Pair]) -> dict[Pair, Route]:
    """A shortest path for each pair, which is empty if there is none."""
    rows = reader.rows("shortest_paths", clauses=topology.clauses, pairs=pairs) if pairs else []
    return {
        (row["source"], row["target"]): {
            node: Member(
                id=f"node {node}" if name is None else name, properties=_plain(reader, own)
            )
            for node, (name, own) in zip(row["nodes"] or (), row["path"] or (), strict=True)
        }
        for row in rows
    }


def _reach_routes(
    reader: Reader, topology: Topology, query: Query, members: dict[int, Member]
) -> dict[int, Route]:
    nodes = list(members)
    ends = dict(zip(nodes, nearest_gateways(reader, topology, query, nodes), strict=True))
    pairs = [(node, end) for node, end in ends.items() if end is not None and end != node]
    routes = {node: route for (node, _), route in _routes(reader, topology, pairs).items()}
    routes |= {node: {node: members[node]} for node, end in ends.items() if end == node}
    longest = (query.reach_hops or 0) + 1
    return {node: route for node, route in routes.items() if 0 < len(route) <= longest}


def _member(reader: Reader, axes: Axes | None, query: Query, row: Row) -> Member:
    weights = {str(task): weight for task, weight in row["accuracy"]}
    sound = all(type(weight) in (int, float) and weight > 0 for weight in weights.values())
    if not sound or len(weights) < len(row["accuracy"]):
        raise GraphChangedError("a member's accuracy has changed")
    accuracy = {task: float(weights[task]) for task in query.tasks if task in weights}
    alpha = tidy(fsum(weight * query.weight(task) for task, weight in accuracy.items()))
    properties = _plain(reader, row["properties"])
    member = Member(id=row["id"], accuracy=accuracy, alpha=alpha, properties=properties)
    if axes and query.near and (position := axes.position(properties)):
        return replace(member, distance=axes.distance(position, query.near[:2]))
    return member


def _plain(reader: Reader, properties: Row) -> Row:
    """An object's properties besides its id."""
    id_key = reader.schema.object_id
    return {key: native(value) for key, value in sorted(properties.items()) if key != id_key}
