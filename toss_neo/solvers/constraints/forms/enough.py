"""What `cover`, `need` and `include` have in common: the group holds enough from some sets."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.constraints.forms.rule import TINY, Constraint, Cut
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial


class AtLeast(Constraint):
    @abstractmethod
    def sets(self) -> Iterable[tuple[Ints, int]]:
        """The nodes of each set, and how many of them must be members."""

    def narrow(self, node: Partial) -> bool:
        for _, among, least in self._sets:
            lacking = least - (among & node.chosen).bit_count()
            if lacking > 0 and not node.demand(among, lacking):
                return False
        return True

    def describe(self, draft: Draft) -> None:
        draft.sets += [(ranks, least, self.problem.query.size) for ranks, _, least in self._sets]

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        for ranks, _, least in self._sets:
            if shares[ranks].sum() < least - TINY:
                yield Cut(ranks, np.ones(len(ranks)), least)

    @cached_property
    def _sets(self) -> list[tuple[Ints, int, int]]:
        sets = ((self.problem.candidates.among(nodes), least) for nodes, least in self.sets())
        return [(ranks, bits.pack(ranks), least) for ranks, least in sets]
