"""Some objects must be members."""

from collections.abc import Iterable

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.constraints.forms.enough import Enough
from toss_neo.solvers.constraints.forms.rule import (
    Unnumbered,
)


class Include(Unnumbered, Enough):
    name = "include"
    strength = 70
    by_item = True
    weak_points = "never"
    reads_properties = False

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"with {', '.join(query.include)}"

    def sets(self) -> Iterable[tuple[Ints, int]]:
        candidates = self.problem.candidates
        return ((candidates.among(np.array([node])), 1) for node in candidates.included)
