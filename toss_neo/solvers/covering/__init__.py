"""Searches for covering problems, in which who serves what is the hard part.

They take all sizes at once, and run beside the searches of `exact/`, which take one at a time.
"""

from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.covering.benders import BendersSearch
from toss_neo.solvers.covering.row_weighting import RowWeighting
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.problem import Problem

# Set by hand: the local search gets one turn in this many.
_HANDICAP = 4


class Covering:
    """The exact search and the local one, in turns.

    Args:
        empty: What a group with no member would be worth.
        each: What each member takes from that, besides adding its own worth. Both are 0 unless the
            objective stands for a cost.
    """

    def __init__(self, problem: Problem, best: Incumbents, empty: int, each: int) -> None:
        self._best, self._candidates = best, problem.candidates
        self._exact = BendersSearch(problem, best, empty, each)
        self._local = RowWeighting(problem, best, empty, each)
        self._lead = 0

    def bound(self) -> int:
        """No group that is still to be looked at is worth more."""
        return self._exact.bound()

    def shares(self, nodes: Ints) -> Floats:
        """How much of a member the relaxation last made of each of some candidates."""
        return self._exact.shares[self._candidates.ranks(nodes)]

    def step(self) -> int | None:
        """Do a little work and return its effort, or None when the whole list is proven."""
        if self._lead >= 0 and self._local.is_useful():
            effort = self._local.step()
            self._lead -= effort * _HANDICAP
            return effort
        work = self._exact.step()
        self._best.cap(self._exact.bound())
        self._lead += work or 0
        return work
