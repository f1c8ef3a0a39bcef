"""The paper's objective: accuracies add up."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from toss_neo.solvers.objectives.objective import UNITS, Objective


class Sum(Objective):
    """The members' sum of alpha, which the paper calls Omega."""

    additive = True

    def value(self, ranks: Sequence[int]) -> int:
        return sum(map(self._listed.__getitem__, ranks))

    @cached_property
    def grain(self) -> int:
        return int(np.gcd.reduce(self.alpha)) or UNITS

    @cached_property
    def _listed(self) -> list[int]:
        return list(self.alpha.tolist())
