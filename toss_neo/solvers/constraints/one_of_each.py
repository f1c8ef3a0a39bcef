"""What `cover` and `include` have in common: the group holds someone from each of some sets."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from toss_neo.solvers.constraints.base import TINY, Constraint, Cut
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.bits import Floats, Ints
from toss_neo.solvers.model.partial import Partial


class OneOfEach(Constraint):
    @abstractmethod
    def sets(self) -> Iterable[Ints]:
        """The nodes of each set."""

    def narrow(self, node: Partial) -> bool:
        return all(among & node.chosen or node.demand(among) for _, among in self._sets)

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        for ranks, _ in self._sets:
            if shares[ranks].sum() < 1 - TINY:
                yield Cut(ranks, np.ones(len(ranks)), 1)

    @cached_property
    def _sets(self) -> list[tuple[Ints, int]]:
        return [
            (ranks, bits.pack(ranks)) for ranks in map(self.problem.candidates.among, self.sets())
        ]
