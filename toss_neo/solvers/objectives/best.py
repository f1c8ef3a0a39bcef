"""A demand is worth the best accuracy of those who serve it.

With accuracies of 1 this is maximal covering (Church and ReVelle, 1974), and in general it is the
p-median problem (Hakimi, 1964).
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.objectives.objective import UNITS, ByDemand


class Best(ByDemand):
    saturates = True

    def value(self, ranks: Sequence[int]) -> int:
        return int(self._states(ranks).astype(np.int64).sum())

    def planes(self, shares: Floats) -> tuple[Floats, Floats]:
        """At any level, a demand is worth at most that level plus what its servers exceed it by.

        The bound is lowest at the level where the shares of the better servers add up to 1. These
        are the Benders cuts of Fischetti, Ljubić and Sinnl (2017).
        """
        levels = self._levels(shares, self.worth)
        return levels, np.maximum(self.worth - levels[self.demands.demand], 0.0)

    def adds_to(self, others: Sequence[int], rank: int) -> bool:
        """Accuracies are compared, since a tiny weight may round a demand's worth to nothing."""
        demands, own = self.demands, self.demands.entries(rank)
        best = np.zeros(len(demands))
        entries = demands.entries_by(others)
        np.maximum.at(best, demands.demand[entries], demands.accuracy[entries])
        served = demands.demand[own]
        return bool(((demands.accuracy[own] > best[served]) & (demands.weights[served] > 0)).any())

    @cached_property
    def grain(self) -> int:
        return int(np.gcd.reduce(self.worth)) or UNITS

    def _states(self, ranks: Sequence[int]) -> Floats:
        """What each demand is worth."""
        best, demands = np.zeros(len(self.demands), np.int64), self.demands
        entries = demands.entries_by(ranks)
        np.maximum.at(best, demands.demand[entries], self.worth[entries])
        return best.astype(float)

    def _added(self, worth: Ints, states: Floats) -> Floats:
        return np.maximum(worth - states, 0)
