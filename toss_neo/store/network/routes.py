"""Measure the hops between members, and find the routes that a result reports."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from itertools import combinations, pairwise
from math import comb, inf
from typing import Any, NamedTuple, TypeVar

from toss_neo.arithmetic import exact_sum, is_amount
from toss_neo.errors import GraphChangedError
from toss_neo.query import Query
from toss_neo.results.answer import Member
from toss_neo.store.ids import own_properties
from toss_neo.store.network.gateways import nearest_gateways
from toss_neo.store.network.topology import Topology
from toss_neo.store.session.reader import Reader

Pair = tuple[int, int]  # Two nodes, the lesser first.
Route = Mapping[int, Member]  # The objects on a path by node, in their order and with both ends.

K = TypeVar("K")

MOST_ROUTED = 32  # In a larger group only the distances are measured.
ROUTED_PAIRS = comb(MOST_ROUTED, 2)
# More searches for paths that may not be needed would cost a round trip's time.
FEW_PATHS = 28


class Paths:
    """The distances of pairs of members, and the routes in a small first group."""

    def __init__(self, reader: Reader, topology: Topology) -> None:
        self.reader = reader
        self.distances: dict[Pair, float] = {}
        self.routes: dict[Pair, Route] = {}
        self._topology = topology
        self._expected: list[Pair] = []

    def expect(self, pairs: set[Pair]) -> None:
        """Send for the paths of a few pairs, before it is known which of them need one."""
        if len(pairs) <= FEW_PATHS:
            self._expected = sorted(pairs)
            self.reader.send_ahead(lambda sender: _routes(sender, self._topology, self._expected))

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
        if len(others) > ROUTED_PAIRS and self._topology.all_relay:
            self._measure_by_neighbourhoods(others)
        left = sorted(pairs - self.distances.keys())
        asked = self._expected if left and set(left) <= set(self._expected) else left
        for pair, route in _routes(self.reader, self._topology, asked).items():
            if pair in self.distances:
                continue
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
            node: _on_a_route(reader, node, name, own)
            for node, (name, own) in zip(row["nodes"] or (), row["path"] or (), strict=True)
        }
        for row in rows
    }


def routes_to_gateways(
    reader: Reader, topology: Topology, query: Query, members: dict[int, Member]
) -> dict[int, Route]:
    """For each member that has one, a short enough path to what `reach` names."""
    nodes = list(members)
    ends = dict(zip(nodes, nearest_gateways(reader, topology, query, nodes), strict=True))
    pairs = [(node, end) for node, end in ends.items() if end is not None and end != node]
    routes = {node: route for (node, _), route in _routes(reader, topology, pairs).items()}
    routes |= {node: {node: members[node]} for node, end in ends.items() if end == node}
    longest = (query.reach_hops or 0) + 1
    return {node: route for node, route in routes.items() if 0 < len(route) <= longest}


class Measured(NamedTuple):
    """A route, and the exact sum of its links' lengths."""

    route: Route
    length: Decimal


def measure(
    reader: Reader,
    topology: Topology,
    key: str,
    ways: Mapping[K, Sequence[int]],
    members: Mapping[int, Member],
) -> dict[K, Measured]:
    """Read each link of some ways again, which start at members. One that is broken is left out."""
    steps = sorted({step for way in ways.values() for step in pairwise(way)})
    found = (
        reader.rows("route_steps", clauses=topology.clauses, key=key, steps=steps) if steps else []
    )
    rows = {tuple(row["step"]): row for row in found}
    measured = {}
    for name, way in ways.items():
        own = [rows.get(step) for step in pairwise(way)]
        lengths = [_least(row["lengths"]) for row in own if row]
        passable = all(row and row["relays"] for row in own[:-1])
        if way and passable and len(lengths) == len(own) and None not in lengths:
            route = {way[0]: members[way[0]]}
            route |= {
                row["step"][1]: _on_a_route(reader, row["step"][1], row["id"], row["properties"])
                for row in own
                if row
            }
            measured[name] = Measured(route, exact_sum(one or 0 for one in lengths))
    return measured


def _least(links: Sequence[Sequence[Any]]) -> float | None:
    """Of parallel links the least counts, and of a link's two directions the greater."""
    lengths = (max(filter(is_amount, link), default=None) for link in links)
    return min((one for one in lengths if one is not None), default=None)


def _on_a_route(reader: Reader, node: int, name: Any, stored: Mapping[str, Any]) -> Member:
    return Member(
        id=f"node {node}" if name is None else name, properties=own_properties(reader, stored)
    )
