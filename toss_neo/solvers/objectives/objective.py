"""All that a search knows of the objective."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import ClassVar

import numpy as np

from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.objectives.demands import Demands

# Values are summed as integers, so that no sum depends on the order of its terms. The largest
# share is at most this many units, and the limits keep a group's sum within 64 bits.
UNITS = 10**12
_TOLERANCE = UNITS // 10**9


def tolerance(value: float, grain: int) -> int:
    """How much more than `value` still counts as a tie, so that rounding keeps none open.

    It is 1e-9 of the largest share, and never over 1e-8 of the value itself. Values that are a
    coarse `grain` apart need none, and costs never get one.
    """
    return 0 if grain > 2 * _TOLERANCE else int(min(_TOLERANCE, max(value, 0) // 10**8))


class Objective(ABC):
    """The worth of each set of ranks, as an integer.

    A member never lowers it, and never adds more to a larger group than to a smaller one: it is
    monotone and submodular. So no group is worth more than its members' sum of alpha, and a search
    that prunes by that sum is right for every score, as long as it reports a group's true `value`.
    `gains` and `planes` give tighter bounds, and only add speed.

    Attributes:
        alpha: What each rank is worth alone.
        unit: What a value of 1 is to the user.
        additive: Whether every group is worth just its sum of alpha.
        saturates: Whether no demand is worth more than its weight, however many serve it.
    """

    additive: ClassVar[bool] = False
    saturates: ClassVar[bool] = False

    def __init__(self, alpha: Ints, unit: float, demands: Callable[[], Demands]) -> None:
        self.alpha, self.unit, self._demands = alpha, unit, demands

    @abstractmethod
    def value(self, ranks: Sequence[int]) -> int:
        """What a group is worth."""

    def gains(self, ranks: Sequence[int]) -> Ints:
        """No other rank adds more than this to a group that holds these."""
        return self.alpha

    def planes(self, shares: Floats) -> tuple[Floats, Floats]:
        """A constant for each demand and a slope for each entry, that bound each demand's worth.

        It is at most its constant plus its servers' slopes, in any group. The bounds should be low
        where each rank is this share of a member.
        """
        return np.zeros(len(self.demands)), self.worth.astype(float)

    def adds_to(self, others: Sequence[int], rank: int) -> bool:
        """Whether the others would be worth any less without this rank."""
        return self.value([*others, rank]) > self.value(others)

    @property
    def grain(self) -> int:
        """Every group's value is a multiple of this, so a bound may be rounded down to one."""
        return 1

    @cached_property
    def most(self) -> int:
        """What all ranks together are worth."""
        return self.value(range(len(self.alpha)))

    @cached_property
    def demands(self) -> Demands:
        """Which ranks serve what."""
        return self._demands()

    @cached_property
    def worth(self) -> Ints:
        """For each entry, what its demand is worth with that server alone."""
        return worth_of(self.demands, self.unit)


class ByDemand(Objective):
    """An objective in which one number for each demand, its *state*, says what a newcomer adds."""

    _last: tuple[Floats, Floats] | None = None

    @abstractmethod
    def _states(self, ranks: Sequence[int]) -> Floats:
        """Each demand's state under a group."""

    @abstractmethod
    def _added(self, worth: Ints, states: Floats) -> Floats:
        """The whole units that some entries add to demands in these states."""

    def _levels(self, shares: Floats, values: Ints | Floats) -> Floats:
        """Each demand's value at the entry where its servers' shares add up to 1, or else 0."""
        demands = self.demands
        running = np.concatenate([[0], shares[demands.servers].cumsum()])
        starts, ends = demands.starts[:-1], demands.starts[1:]
        critical = running.searchsorted(running[starts] + 1 - 1e-6) - 1
        return np.where(critical < ends, np.append(values, 0.0)[critical], 0.0)

    def gains(self, ranks: Sequence[int]) -> Ints:
        """A search asks about like groups in a row, so only the demands that differ are redone."""
        demands, states = self.demands, self._states(ranks)
        before, gains = self._last or (self._states([]), self.alpha.astype(float))
        changed = np.flatnonzero(states != before)
        entries, counts = demands.entries_of(changed), demands.counts[changed]
        worth = self.worth[entries]
        new, old = (self._added(worth, one[changed].repeat(counts)) for one in (states, before))
        gains = gains + np.bincount(demands.servers[entries], new - old, len(gains))
        self._last = states, gains  # Whole numbers of this size are exact in floats.
        return gains.astype(np.int64)


def worth_of(demands: Demands, unit: float) -> Ints:
    """Each entry's weighted accuracy, in whole units."""
    return np.rint(demands.weights[demands.demand] * demands.accuracy / unit).astype(np.int64)
