"""All that a search knows of the objective."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

from toss_neo.solvers.arrays import Ints

# Shares are summed as integers, so that no sum depends on the order of its terms. The largest
# share is at most this many units, and the limits keep a group's sum within 64 bits.
UNITS = 10**12


class Objective(ABC):
    """The worth of each set of ranks, as an integer.

    A member never lowers it, and never adds more to a larger group than to a smaller one: it is
    monotone and submodular. So no group is worth more than its members' sum of alpha, and a search
    that prunes by that sum is right for every score, as long as it reports a group's true `value`.

    Attributes:
        alpha: What each rank is worth alone.
        additive: Whether every group is worth just its sum of alpha.
    """

    additive: ClassVar[bool] = False

    def __init__(self, alpha: Ints) -> None:
        self.alpha = alpha

    @abstractmethod
    def value(self, ranks: Sequence[int]) -> int:
        """What a group is worth."""

    @property
    def grain(self) -> int:
        """Every group's value is a multiple of this, so a bound may be rounded down to one."""
        return 1
