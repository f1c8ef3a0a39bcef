"""Measure the hops between members, and find the routes that a result reports."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import comb, inf

from toss_neo.errors import GraphChangedError
from toss_neo.query import Query
from toss_neo.results.answer import Member
from toss_neo.store.ids import own_properties
from toss_neo.store.network.gateways import nearest_gateways
from toss_neo.store.network.topology import Topology
from toss_neo.store.session.reader import Reader

Pair = tuple[int, int]  # Two nodes, the lesser first.
Route = Mapping[int, Member]  # The objects on a path by node, in their order and with both ends.

MOST_ROUTED = 32  # In a larger group only the distances are measured.
ROUTED_PAIRS = comb(MOST_ROUTED, 2)


class Paths:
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
        if len(others) > ROUTED_PAIRS and self._topology.all_relay:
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
                id=f"node {node}" if name is None else name, properties=own_properties(reader, own)
            )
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
