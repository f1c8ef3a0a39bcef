"""The demands that somebody serves have at least a certain share of all the weight."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from math import ceil, lcm

import numpy as np

from toss_neo.arithmetic import decimal
from toss_neo.query import Query
from toss_neo.solvers.arrays import Flags, Floats, Ints
from toss_neo.solvers.constraints.forms.rule import TINY, Change, Constraint, Cut, Lookups
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial

# The searches see weights that add up to about this. Sums of them are then exact in floats.
_WHOLE = 2**30


class CoverShare(Constraint):
    name = parameter = "cover_share"
    strength = 32
    turn = 2
    reads_properties = False
    weak_points = "together"

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"at least {100 * (query.cover_share or 0):.10g}% served"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        hundredths = reversed(range(1, ceil(decimal(lookups.query.cover_share or 0) * 100)))
        return Change("cover_share", [count / 100 for count in hundredths])

    def notes(self) -> Iterator[str]:
        reached = self.problem.candidates.demands.counts > 0
        if not self._is_met(reached):
            share = sum(self._exact[0][reached]) / sum(self._exact[0])
            yield f"All who are left together serve {share:.1%}, which is less than --cover-share."
            yield from (f"Nobody serves {named}." for named in self.problem.demands_named(~reached))

    def narrow(self, node: Partial) -> bool:
        """No newcomer adds more than it would alone, so the best of those gains must be enough."""
        served = self.problem.candidates.demands.serving(node.members) > 0
        if not node.need:
            return self._is_met(served)
        gains, lacking = self._gains(served)
        if lacking <= 0:
            return True
        if len(ranks := bits.unpack(node.pool)) < node.need:
            return False
        gains = gains[ranks]
        best = -np.partition(-gains, node.need - 1)[: node.need]
        node.pool = bits.pack(ranks[gains >= lacking - (best.sum() - best[-1])])
        # At least one of those to come adds no less than the mean of what is lacking.
        return bool(best.sum() >= lacking) and node.demand(
            bits.pack(ranks[gains * node.need >= lacking])
        )

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        """Count some demands as served, and each other once for each server.

        This is the Benders cut of Cordeau, Furini and Ljubić (2019).
        """
        demands = self.problem.candidates.demands
        gains, lacking = self._gains(demands.totals(shares[demands.servers]) >= 1 - TINY)
        gains = np.minimum(gains, lacking)  # One who adds all that is lacking need add no more.
        if lacking > 0 and gains @ shares < lacking * (1 - TINY):
            ranks, scale = np.flatnonzero(gains), 2 ** lacking.bit_length()
            yield Cut(ranks, gains[ranks] / scale, lacking / scale)

    def _gains(self, served: Flags) -> tuple[Floats, int]:
        """What each rank would add to some demands, and what they lack, in rounded weights."""
        demands, (weights, wanted) = self.problem.candidates.demands, self._rounded
        open_weights = (weights * ~served)[demands.demand]
        gains = np.bincount(demands.servers, open_weights, len(self.problem.candidates))
        return gains.astype(float), wanted - int(weights @ served)

    def _is_met(self, served: Flags) -> bool:
        weights, wanted = self._rounded
        return bool(weights @ served >= wanted and sum(self._exact[0][served]) >= self._exact[1])

    @cached_property
    def _exact(self) -> tuple[np.ndarray, int]:
        """Each demand's weight as an integer of any width, and the least that must be served."""
        query, demands = self.problem.query, self.problem.candidates.demands
        tasks = _integers(list(map(query.weight, query.tasks)))
        sites = _integers([site.weight for site in self.problem.attributes.sites] or [1])
        weights = np.zeros(len(demands), object)
        np.add.at(weights, demands.merged_into, np.outer(tasks, sites).ravel())
        return weights, ceil(Fraction(decimal(query.cover_share or 0)) * sum(weights))

    @cached_property
    def _rounded(self) -> tuple[Ints, int]:
        """The weights rounded up, so that whatever meets the exact rule meets this one too."""
        weights, wanted = self._exact
        step = sum(weights) // _WHOLE + 1
        return (-(-weights // step)).astype(np.int64), -(-wanted // step)


def _integers(numbers: Sequence[float]) -> np.ndarray:
    """Decimals, all multiplied by the same factor."""
    exact = {number: Fraction(decimal(number)) for number in set(numbers)}
    factor = lcm(*(one.denominator for one in exact.values()))
    return np.array([int(exact[number] * factor) for number in numbers], object)
