"""What every limit on a sum has in common. It is a knapsack with a fixed number of items."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import floor, inf

import numpy as np

from toss_neo.arithmetic import margin
from toss_neo.query import Query
from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.constraints.forms.rule import TINY, Constraint, Cut, Unnumbered
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.linear_limit import Limit
from toss_neo.solvers.model.partial import Partial

# Set by hand. The price settles in a few steps, and each costs a pass over the pool.
_PRICE_STEPS = 4


class Linear(Constraint):
    turn = 2

    @abstractmethod
    def limits(self) -> Sequence[Limit]:
        """The limits that must all hold."""

    def narrow(self, node: Partial) -> bool:
        if not node.need:
            nodes = self.problem.candidates.nodes[list(node.members)].tolist()
            return all(limit.sum(nodes) <= limit.most for limit in self._limits)
        return all(
            self._narrow(node, amounts, most - int(amounts[list(node.members)].sum()))
            for amounts, most in self._rows
        )

    def _narrow(self, node: Partial, amounts: Ints, room: int) -> bool:
        ranks, need = bits.unpack(node.pool), node.need
        if len(ranks) < need:
            return False
        theirs = amounts[ranks]
        least = np.partition(theirs, need - 1)[:need]
        if least.sum() > room:
            return False
        # Whoever joins comes with `need - 1` others, who take at least the smallest amounts.
        kept = theirs <= room - (least.sum() - least[-1])
        if theirs[:need].sum() > room:
            alpha = self.problem.candidates.alpha[ranks]
            bound, losses = _lagrangian(alpha, theirs, need, room)
            node.bound = min(node.bound, node.value + floor(bound))
            worthwhile = bound - losses >= node.floor + 1 - node.value
            self.problem.note("lagrangian", not worthwhile.all())
            kept &= worthwhile
        if not kept.all():
            node.pool = bits.pack(ranks[kept])
        # At least one of the members to come takes no more than the mean of the room that is left.
        modest = kept & (theirs <= room // need)
        return theirs[:need].sum() <= room or node.demand(bits.pack(ranks[modest]))

    def is_hereditary(self) -> bool:
        return all(amounts.min(initial=0) >= 0 for amounts, _ in self._rows)

    def describe(self, draft: Draft) -> None:
        draft.limits += self._rows

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        for amounts, most in self._rows:
            # Dividing by a power of two rounds nothing, so the cut is exactly the limit.
            scale = 2 ** int(np.abs(amounts).max(initial=0)).bit_length()
            if shares @ amounts > most + TINY * scale:
                ranks = np.flatnonzero(amounts)
                yield Cut(ranks, -amounts[ranks] / scale, -most / scale)

    @cached_property
    def _rows(self) -> list[tuple[Ints, int]]:
        """Each limit's amounts by rank, and what they may add up to."""
        return [limit.narrowed(self.problem.candidates.nodes) for limit in self._limits]

    @cached_property
    def _limits(self) -> Sequence[Limit]:
        return self.limits()


class SearchLimits(Unnumbered, Linear):
    """The limits that a search sets for itself, on a group's cost and on its overlap."""

    name = "search_limits"

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return "within the search's own limits"

    def limits(self) -> Sequence[Limit]:
        return self.problem.limits


def _lagrangian(alpha: Ints, amounts: Ints, need: int, room: int) -> tuple[float, Floats]:
    """A bound on `need` candidates that fit the room, and how far each would lower it by joining.

    This is a Lagrangian relaxation (Geoffrion, 1974). At any price for a unit of room, a group that
    fits is worth at most its alpha plus the price of the room that it leaves. The best candidates
    at that price bound this. The best price is where a choice that is too large and one that fits
    come out equal.
    """
    large, fitting = np.arange(need), _least(amounts, need)
    bound, losses = inf, np.zeros(len(alpha))
    for _ in range(_PRICE_STEPS):
        gained = int(alpha[large].sum() - alpha[fitting].sum())
        price = max(gained / int(amounts[large].sum() - amounts[fitting].sum()), 0)
        profit = alpha - price * amounts
        top = _least(-profit, need)
        # The bound less a loss is made of `need` + 2 profits, and the price of the room.
        largest = int(alpha[0]) + price * np.abs(amounts).max()
        rounding = margin((need + 2) * largest + price * abs(room), need + 6)
        if (here := profit[top].sum() + price * room + rounding) >= bound:
            break
        bound, losses = here, np.maximum(profit[top[-1]] - profit, 0)
        large, fitting = (top, fitting) if amounts[top].sum() > room else (large, top)
    return bound, losses


def _least(values: Ints | Floats, count: int) -> Ints:
    """The places of the least values, in order. Ties go by place, the same on any machine."""
    places = np.flatnonzero(values <= np.partition(values, count - 1)[count - 1])
    return places[np.argsort(values[places], kind="stable")[:count]]
