"""Whichever N members fail, the others are still connected among themselves.

In a graph engineer's words, the group's vertex connectivity is at least N + 1.
"""

from collections.abc import Iterator
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.constraints.forms.rule import TINY, Change, Constraint, Cut, Lookups
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial

# Set by hand: up to so many sets of losses are quicker to try than a maximum flow.
_MOST_TRIED = 2_000


class Survive(Constraint):
    name = parameter = "survive"
    strength = 5
    weak_points = "never"
    reads_properties = False
    turn = 3

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"still connected if any {query.survive} fail"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        return Change("survive", range((lookups.query.survive or 0) - 1, -1, -1))

    def notes(self) -> Iterator[str]:
        if self.problem.query.size < (losses := self.problem.query.survive or 0) + 2:
            yield f"A group needs {losses + 2} members to survive {losses}."

    @staticmethod
    def implies(query: Query) -> dict[str, Any]:
        return {"degree": max(query.degree, Survive.least_degree(query)), "connected": True}

    @staticmethod
    def least_degree(query: Query) -> int:
        """A member with no more than N neighbours is cut off when they fail."""
        return (query.survive or 0) + 1

    def narrow(self, node: Partial) -> bool:
        neighbours, losses = self.problem.neighbours, self.problem.query.survive or 0
        neighbours.fetch(node.members, node.pool)
        if not node.need:
            return self._survives(node, losses)
        # Say that some members are cut off from the others, or would be if one more failed. Then
        # their border in the final group separates the two sides, so it must hold more than N.
        for lost in (0, *(1 << member for member in node.members if losses)):
            if len(parts := list(neighbours.parts(node.chosen ^ lost))) > 1:
                for _, border in parts:
                    if not node.demand(border, losses + 1 - bool(border & lost)):
                        self.problem.note("separator")
                        return False
        return True

    def _survives(self, node: Partial, losses: int) -> bool:
        neighbours, size = self.problem.neighbours, len(node.members)
        degree = min((neighbours.set(rank) & node.chosen).bit_count() for rank in node.members)
        if degree <= losses:
            return False
        if _is_dense(size, degree, losses):
            return True
        if comb(size, losses) <= _MOST_TRIED:
            rests = (node.chosen ^ bits.of(lost) for lost in combinations(node.members, losses))
            return all(next(neighbours.parts(rest))[0] == rest for rest in rests)
        import networkx as nx

        edges = [(u, v) for u, v in combinations(node.members, 2) if neighbours.set(u) >> v & 1]
        return bool(nx.node_connectivity(nx.Graph(edges)) > losses)

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        """Take a set that, even with N more, is too small for the group.

        If it holds a member, then more than N members are on its border: otherwise those would
        separate it from the rest.
        """
        neighbours, query = self.problem.neighbours, self.problem.query
        losses, likely = query.survive or 0, np.flatnonzero(shares > 0.25).tolist()
        neighbours.fetch(likely)
        sets: dict[int, int] = {}
        for lost in (0, *(1 << rank for rank in likely)):
            sets.update(neighbours.parts(bits.of(likely) ^ lost))
        for part, border in sets.items():
            inside, ways_out = bits.unpack(part), bits.unpack(border)
            leader = inside[shares[inside].argmax()]
            short = shares[ways_out].sum() < (losses + 1) * shares[leader] - TINY
            if short and len(inside) + losses < query.sizes[0]:
                coefficients = np.append(np.ones(len(ways_out)), -losses - 1)
                yield Cut(np.append(ways_out, leader), coefficients, 0)


def _is_dense(size: int, degree: int, losses: int) -> bool:
    """Whether every two members that are not adjacent share more neighbours than can fail."""
    return 2 * degree - size + 2 > losses
