"""What the database says about a finished group, read afresh for the verifier."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from itertools import combinations

from toss_neo.answer import Member

Pair = tuple[int, int]  # Two nodes, the lesser first.


@dataclass(frozen=True)
class Evidence:
    """The facts about one group, by node.

    Attributes:
        members: Those that still exist and pass `where`.
        edges: The social edges among them.
        distances: Hops through the whole graph, infinite with no path. Pairs are missing only if
            the query has no hop bound and the time ran out.
        routes: One shortest path for each pair that is not adjacent, unless the group is large.
    """

    members: Mapping[int, Member]
    edges: Set[Pair]
    distances: Mapping[Pair, float]
    routes: Sequence[Sequence[Member]] = ()

    def diameter(self) -> float | None:
        """The most hops between two members, or None if that was not measured."""
        pairs = list(combinations(sorted(self.members), 2))
        if any(pair not in self.distances for pair in pairs):
            return None
        return max((self.distances[pair] for pair in pairs), default=0)

    def least_degree(self) -> int:
        """The fewest neighbours that a member has among the members."""
        degrees = dict.fromkeys(self.members, 0)
        for pair in self.edges:
            for end in pair:
                degrees[end] += 1
        return min(degrees.values(), default=0)
