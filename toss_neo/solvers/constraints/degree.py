"""RG-TOSS: every member has at least k neighbours among the members."""

from collections.abc import Iterator

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.constraints.forms.rule import (
    TINY,
    Change,
    Constraint,
    Cut,
    Lookups,
)
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.neighbours import Neighbours
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.model.problem import Problem

# The rules that read a row for each of many candidates are left out past these sizes.
_SMALL_POOL = 100
_HUB = 1_000


class Degree(Constraint):
    name = parameter = "degree"
    strength = 40
    weak_points = "together"
    reads_properties = False
    separable = True

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._companions: dict[int, int] = {}

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"each with {query.degree} or more neighbours in the group"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        return Change("degree", range(lookups.query.degree - 1, -1, -1), place=2)

    @staticmethod
    def least_degree(query: Query) -> int:
        return query.degree

    def narrow(self, node: Partial) -> bool:
        query, neighbours = self.problem.query, self.problem.neighbours
        neighbours.fetch(node.members, node.pool)
        rows = [neighbours.set(member) for member in node.members]
        if node.need and node.members:
            # A newcomer finds at most `need - 1` neighbours among the other newcomers.
            node.pool = bits.in_at_least(query.degree - (node.need - 1), rows, node.pool)
            if 2 * query.degree >= query.size - 1 and self.problem.edges:
                companions = self._companions_of(node.members[-1])
                self.problem.note("common_neighbours", node.pool & ~companions)
                node.pool &= companions
            if self.problem.edges and node.pool.bit_count() <= _SMALL_POOL:
                self.problem.note("core", _peel(node, neighbours, query.degree))
        for row in rows:
            # What a member lacks must come from its neighbours in the pool.
            lacking = query.degree - (row & node.chosen).bit_count()
            if lacking > 0 and not node.demand(row, lacking):
                return False
        return True

    def _companions_of(self, member: int) -> int:
        """Who shares enough neighbours with a member to be in a group with it.

        Two members that are not adjacent each have k neighbours among the p - 2 others, so they
        share at least 2k - p + 2. Adjacent ones need one fewer each, and share at least 2k - p.
        """
        edges, query = self.problem.edges, self.problem.query
        assert edges
        row = edges.row(member)
        if len(row) > _HUB:
            return self.problem.everyone
        if member not in self._companions:
            if len(self._companions) > 1000:
                self._companions.clear()
            ranks, shared = np.unique(
                np.concatenate([edges.rows(row), row, row]), return_counts=True
            )
            self._companions[member] = bits.pack(ranks[shared >= 2 * query.degree - query.size + 2])
        return self._companions[member]

    def describe(self, draft: Draft) -> None:
        draft.degree = self.problem.query.degree

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        """Leave out any t of a member's neighbours, and k - t of the others are still members.

        Leaving out those with a larger share than its own gives the cut that is broken most.
        Together these are as tight as a model with a variable for each edge, and far smaller.
        """
        neighbours, degree = self.problem.neighbours, self.problem.query.degree
        used = np.flatnonzero(shares > TINY).tolist()
        neighbours.fetch(used, self.problem.everyone)
        for rank in used:
            row, share = neighbours.row(rank), shares[rank]
            theirs = shares[row]
            if np.minimum(theirs, share).sum() < degree * share - TINY:
                others = row[theirs <= share + 1e-9]
                coefficients = np.ones(len(others) + 1)
                coefficients[-1] = len(row) - len(others) - degree
                yield Cut(np.append(others, rank), coefficients, 0)


def _peel(node: Partial, neighbours: Neighbours, degree: int) -> bool:
    """Drop whoever has too few neighbours among the members and the pool. Say if any has."""
    present = node.chosen | node.pool
    for rank in reversed(bits.first(node.pool, _SMALL_POOL)):
        if (neighbours.set(rank) & present).bit_count() < degree:
            present ^= 1 << rank
    pool, node.pool = node.pool, node.pool & present
    return node.pool != pool
