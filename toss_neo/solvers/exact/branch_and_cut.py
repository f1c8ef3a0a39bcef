"""Best-first branch and cut (Padberg and Rinaldi, 1991), bounded by the linear relaxation."""

from functools import cached_property
from heapq import heappop, heappush
from itertools import count
from math import floor
from typing import TYPE_CHECKING

import numpy as np

from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.constraints import Constraints
from toss_neo.solvers.exact.propagation import propagate, root
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.incumbents import NOTHING, Incumbents
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.objectives.objective import UNITS

if TYPE_CHECKING:
    from toss_neo.solvers.exact.relaxation import Relaxation, Relaxed

# A node whose bound has all but stopped falling for this many rounds is split instead.
_PATIENCE = 12


class BranchAndCut:
    """An exact search that is advanced one round of the relaxation at a time.

    It dives into the branch that takes a candidate, which finds groups early, and resumes from
    the best open bound.

    Attributes:
        shares: The relaxation's latest solution.
    """

    def __init__(self, problem: Problem, best: Incumbents) -> None:
        self._problem = problem
        self._constraints = Constraints(problem)
        self._best = best
        self._node: Partial | None = root(problem)
        self._waiting: list[tuple[int, int, Partial]] = []
        self._arrivals = count()
        self._stalled = 0
        self._grain = problem.candidates.objective.grain
        self._bound = problem.ceiling()
        self.shares: Floats | None = None

    def bound(self) -> int:
        """No group that is still to be looked at is worth more."""
        return self._bound

    def step(self) -> int | None:
        """Work on one node and return the effort, or None when the tree is exhausted."""
        if self._node is None:
            if not self._waiting:
                return None
            self._node = heappop(self._waiting)[-1]
        node, effort = self._node, 100
        if propagate(self._constraints, node, self._best):
            self._problem.statistics["linear_programs"] += 1
            relaxed = self._relaxation.round(node)
            self.shares = relaxed.shares
            self._node, effort = self._follow(node, relaxed), relaxed.effort
        else:
            self._node = None
        # Set only between steps, when every open node is accounted for: Ctrl-C may come mid-step.
        self._bound = max(
            self._node.bound if self._node else NOTHING,
            -self._waiting[0][0] if self._waiting else NOTHING,
        )
        return effort

    def _follow(self, node: Partial, relaxed: "Relaxed") -> Partial | None:
        """The node to work on next: this one again, its child, or none."""
        problem, best, shares = self._problem, self._best, relaxed.shares
        rounded = np.flatnonzero(shares > 0.5).tolist()
        promising = len(rounded) == problem.query.size and problem.value(rounded) > best.floor
        if promising and self._constraints.allow(rounded):
            problem.offer(rounded, best)

        bound = min(node.bound, self._rounded_down(relaxed.bound))
        if bound <= best.floor:
            problem.note("relaxation")
            return None
        gained = node.bound - bound > (bound - best.floor) // 1000
        self._stalled = 0 if gained else self._stalled + 1
        node.bound = bound
        # Reduced-cost fixing: drop each candidate that would pull the bound below the next value
        # that a group can have. The floor may come from other candidates, and so lie between two.
        better = (best.floor // self._grain + 1) * self._grain
        spare = relaxed.bound - (better + self._problem.tolerance(better, self._grain)) / UNITS
        pool = relaxed.pool[relaxed.losses <= spare] if best.floor >= 0 else relaxed.pool
        problem.note("reduced_cost", len(pool) < len(relaxed.pool))
        node.pool = bits.pack(pool)
        if not len(pool) or not (relaxed.final or self._stalled > _PATIENCE):
            return node

        # Branch on the most fractional variable, weighted by its alpha.
        self._stalled = 0
        doubt = np.minimum(shares[pool], 1 - shares[pool]) + 1e-6 * shares[pool]
        rank = int(pool[np.argmax(doubt * (problem.candidates.alpha[pool] + UNITS // 100))])
        without, taken = node.split(rank, problem.alpha[rank])
        heappush(self._waiting, (-without.bound, -next(self._arrivals), without))
        return taken

    def _rounded_down(self, bound: float) -> int:
        """The best value that a group can have under a bound."""
        if bound < 0:
            return NOTHING
        value = floor(bound * UNITS)
        value -= self._problem.tolerance(value, self._grain)
        return max(value // self._grain * self._grain, 0)

    @cached_property
    def _relaxation(self) -> "Relaxation":
        from toss_neo.solvers.exact.relaxation import Relaxation  # Most queries never load HiGHS.

        return Relaxation(self._constraints)
