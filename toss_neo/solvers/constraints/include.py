"""Some objects must be members."""

from collections.abc import Iterable

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.constraints.forms.enough import AtLeast
from toss_neo.solvers.constraints.forms.rule import (
    Unnumbered,
)


class Include(Unnumbered, AtLeast):
    name = "include"
    strength = 70
    by_item = True
    weak_points = "never"
    reads_properties = False

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"with {', '.join(query.include)}"

    def sets(self) -> Iterable[tuple[Ints, int]]:
        return ((np.array([node]), 1) for node in self.problem.candidates.included)
