"""What the database says about a finished group, read afresh for the verifier."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from itertools import combinations

from toss_neo.positions import Axes
from toss_neo.query import Id
from toss_neo.results.answer import Member

Pair = tuple[int, int]  # Two nodes, the lesser first.
Route = Mapping[int, Member]  # The objects on a path by node, in their order and with both ends.


@dataclass(frozen=True)
class Evidence:
    """The facts about one group, by node.

    Attributes:
        members: Those that still exist.
        edges: The social edges among them.
        distances: Hops through the whole graph, infinite with no path. Pairs are missing only if
            the query has no hop bound and the time ran out.
        routes: One shortest path for each pair that is not adjacent, unless the group is large.
        failing: The members that do not pass `where`.
        reach_routes: For each member that has one, a short enough path to what `reach` names.
        axes: The properties that hold positions, if the query needs them.
    """

    members: Mapping[int, Member]
    edges: Set[Pair]
    distances: Mapping[Pair, float]
    routes: Mapping[Pair, Route] = field(default_factory=dict)
    failing: Set[int] = frozenset()
    reach_routes: Mapping[int, Route] = field(default_factory=dict)
    axes: Axes | None = None

    def ids(self, nodes: Iterable[int]) -> tuple[Id, ...]:
        """The ids of some members, in order."""
        return tuple(sorted({self.members[node].id for node in nodes}, key=str))

    def relays(self) -> dict[int, Member]:
        """The others that are on the routes."""
        routes = [*self.routes.values(), *self.reach_routes.values()]
        passed = {node: one for route in routes for node, one in route.items()}
        return {node: one for node, one in passed.items() if node not in self.members}

    def pairs(self) -> Sequence[Pair]:
        """Every two members."""
        return list(combinations(sorted(self.members), 2))

    def diameter(self) -> float | None:
        """The most hops between two members, or None if that was not measured."""
        pairs = self.pairs()
        if any(pair not in self.distances for pair in pairs):
            return None
        return max((self.distances[pair] for pair in pairs), default=0)

    def degrees(self) -> dict[int, int]:
        """How many neighbours each member has among the members."""
        degrees = dict.fromkeys(self.members, 0)
        for pair in self.edges:
            for end in pair:
                degrees[end] += 1
        return degrees

    def least_degree(self) -> int:
        """The fewest neighbours that a member has among the members."""
        return min(self.degrees().values(), default=0)
