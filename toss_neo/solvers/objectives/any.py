"""A demand is worth the chance that one of its servers succeeds, if they fail independently.

This is expected covering (Daskin, 1983). It is computed in floating point, whose rounding is far
below the objective's tolerance.
"""

from collections.abc import Sequence

import numpy as np

from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.objectives.objective import ByDemand

_LEAST_CHANCE = 1e-12  # Of failure, so that its logarithm is finite. It is below the tolerance.


class Any(ByDemand):
    saturates = True

    def value(self, ranks: Sequence[int]) -> int:
        return round(float((self.demands.weights * (1 - self._states(ranks))).sum()) / self.unit)

    def planes(self, shares: Floats) -> tuple[Floats, Floats]:
        """For each demand, the lowest of three bounds that hold for every group.

        The first is the worth of the likely members, plus what each other server would add to it
        (Nemhauser and Wolsey, 1981). The second is a tangent to 1 - exp(-z), where z sums
        -log(1 - accuracy) over the members. For the third, a member of accuracy p adds at most
        p - p² beside a better one. So a group is worth at most the sum of those and its greatest
        p², which is bounded by a level as under `best`.
        """
        demands, theirs = self.demands, shares[self.demands.servers]
        whole, each = demands.weights / self.unit, demands.demand
        missed = self._states(np.flatnonzero(shares > 0.5).tolist())
        logs = -np.log(np.maximum(1 - demands.accuracy, _LEAST_CHANCE))
        z = demands.totals(logs * theirs)
        touched = whole * (1 - np.exp(-z) * (1 + z))
        # A slope beyond what takes the bound to the whole weight says no more.
        tangent = np.minimum((whole * np.exp(-z))[each] * logs, (whole - touched)[each])
        squares = self.worth * demands.accuracy
        levels = self._levels(shares, squares)
        added = self.worth * missed[each] * (theirs <= 0.5)
        constants = np.array([whole * (1 - missed), touched, levels])
        slopes = np.array([added, tangent, self.worth - np.minimum(squares, levels[each])])
        lowest = (constants + [demands.totals(one * theirs) for one in slopes]).argmin(axis=0)
        return lowest.choose(constants), lowest[each].choose(slopes)

    def adds_to(self, others: Sequence[int], rank: int) -> bool:
        served = self.demands.demand[self.demands.entries(rank)]
        return bool(((self._states(others) > 0) & (self.demands.weights > 0))[served].any())

    def _added(self, worth: Ints, states: Floats) -> Floats:
        return np.rint(worth * states)

    def _states(self, ranks: Sequence[int]) -> Floats:
        """The chance that all of them fail, for each demand."""
        missed, demands = np.ones(len(self.demands)), self.demands
        for entries in map(demands.entries, sorted(ranks)):
            missed[demands.demand[entries]] *= 1 - demands.accuracy[entries]
        return missed
