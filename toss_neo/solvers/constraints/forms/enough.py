"""The form of a rule under which the group holds enough members from each of some sets."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.constraints.forms.rule import TINY, Constraint, Cut
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial

_MOST_CUTS = 1_000  # In one round. Set by hand: more would mostly repeat each other.


class Enough(Constraint):
    @abstractmethod
    def sets(self) -> Iterable[tuple[Ints, int]]:
        """The ranks of each set, and how many of them must be members."""

    def narrow(self, node: Partial) -> bool:
        for among, least in self._packed:
            lacking = least - (among & node.chosen).bit_count()
            if lacking > 0 and not node.demand(among, lacking):
                return False
        return True

    def describe(self, draft: Draft) -> None:
        draft.sets += [(ranks, least, self.problem.query.size) for ranks, least in self._sets]

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        numbers, ranks, least = self._end_to_end
        short = np.flatnonzero(np.bincount(numbers, shares[ranks], len(least)) < least - TINY)
        for ranks, count in map(self._sets.__getitem__, short[:: len(short) // _MOST_CUTS + 1]):
            yield Cut(ranks, np.ones(len(ranks)), count)

    @cached_property
    def _sets(self) -> list[tuple[Ints, int]]:
        return list(self.sets())

    @cached_property
    def _packed(self) -> list[tuple[int, int]]:
        return [(bits.pack(ranks), least) for ranks, least in self._sets]

    @cached_property
    def _end_to_end(self) -> tuple[Ints, Ints, Ints]:
        """Each set's number beside each of its ranks, those ranks, and each set's count."""
        sets, least = zip(*self._sets, strict=True) if self._sets else ((), ())
        numbers = np.repeat(np.arange(len(sets)), np.array(list(map(len, sets)), np.int64))
        return numbers, np.concatenate([numbers[:0], *sets]), np.array(least)
