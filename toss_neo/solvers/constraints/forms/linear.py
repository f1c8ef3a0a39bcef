"""What every limit on a sum has in common. It is a knapsack with a fixed number of items."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.constraints.forms.rule import TINY, Constraint, Cut, Unnumbered
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.linear_limit import Limit
from toss_neo.solvers.model.partial import Partial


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
