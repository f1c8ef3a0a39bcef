"""Every two members are at least a certain distance apart."""

from decimal import Decimal
from functools import cached_property
from math import ceil

import numpy as np

from toss_neo.arithmetic import decimal
from toss_neo.query import Query
from toss_neo.solvers.arrays import Flags, Floats, Ints
from toss_neo.solvers.constraints.forms.pairwise import Pairwise
from toss_neo.solvers.constraints.forms.rule import (
    Change,
    Lookups,
    measured,
)
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.geometry import chord, gaps, points_of
from toss_neo.solvers.model.problem import Problem

# The rows that are kept take at most 32 MB.
_CACHED_BITS = 2**28


class Apart(Pairwise):
    name = parameter = "apart"
    strength = 10
    turn = -1  # It asks nothing of the database, so it spares the other rules some look-ups.

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._rows: dict[int, int] = {}

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"at least {measured(query.apart or 0, unit)} apart"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        """Less, to two digits."""
        apart = decimal(lookups.query.apart or 0)
        step = Decimal(10) ** (apart.adjusted() - 1)
        return Change("apart", [float(n * step) for n in reversed(range(1, ceil(apart / step)))])

    def describe(self, draft: Draft) -> None:
        draft.pair_tests.append(self._far_enough)

    def compatible(self, rank: int, others: int) -> int:
        if rank not in self._rows:
            if len(self._rows) * len(self._points) > _CACHED_BITS:
                self._rows.clear()
            far = self._far_enough(rank, slice(None))
            self._rows[rank] = bits.pack(np.flatnonzero(far)) | 1 << rank
        return others & self._rows[rank]

    def _far_enough(self, rank: int, others: Ints | slice) -> Flags:
        """Whether each of `others` is far enough from `rank`."""
        axes, least = self.problem.attributes.axes, self.problem.query.apart or 0
        assert axes
        least -= axes.slack(self._points[rank].tolist(), least)
        return gaps(self._points[rank], self._points[others]) >= chord(axes, least)

    @cached_property
    def _points(self) -> Floats:
        attributes, nodes = self.problem.attributes, self.problem.candidates.nodes.tolist()
        assert attributes.axes
        return points_of(attributes.axes, [attributes.positions[node] for node in nodes])
