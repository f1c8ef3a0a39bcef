"""A linear limit on a group: a budget, a bound on its cost, or on its overlap with another."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np

from toss_neo.limits import MAX_SIZE
from toss_neo.solvers.arrays import Ints

# Sums of up to a thousand numbers of this width are exact in floating point.
_BITS = 40


@dataclass(frozen=True, eq=False)
class Limit:
    """The members' amounts add up to at most `most`.

    Attributes:
        amounts: By node. They may be negative, and of any width.
        default: The amount of every other node, or None if there is no other.
    """

    amounts: Mapping[int, int]
    most: int
    default: int | None = None

    def sum(self, nodes: Iterable[int]) -> int:
        """The exact sum for some nodes."""
        return sum(self.amounts.get(node, self.default or 0) for node in nodes)

    def reversed(self) -> "Limit":
        """The limit that the same sum is at least `most`."""
        amounts = {node: -amount for node, amount in self.amounts.items()}
        return Limit(amounts, -self.most, self.default and -self.default)

    def extremes(self, size: int) -> tuple[int, int]:
        """The least and the largest sum of any `size` nodes."""
        least, largest = self._running_sums
        return least[min(size, len(least) - 1)], largest[min(size, len(largest) - 1)]

    def narrowed(self, nodes: Ints) -> tuple[Ints, int]:
        """The amounts of `nodes` and the limit, in numbers that fit a machine word.

        All are divided and rounded down, so a group within the true limit is within this one.
        """
        amount, default, shift = self.amounts.get, self.default or 0, self._shift
        amounts = [amount(node, default) >> shift for node in nodes.tolist()]
        return np.array(amounts, dtype=np.int64), max(min(self.most >> shift, 2**52), -(2**52))

    @cached_property
    def _running_sums(self) -> tuple[list[int], list[int]]:
        others = [] if self.default is None else [self.default] * MAX_SIZE
        amounts = sorted([*self.amounts.values(), *others])
        least, largest = amounts[:MAX_SIZE], amounts[::-1][:MAX_SIZE]
        return [0, *accumulate(least)], [0, *accumulate(largest)]

    @cached_property
    def _shift(self) -> int:
        return max(max(map(abs, self.amounts.values()), default=0).bit_length() - _BITS, 0)
