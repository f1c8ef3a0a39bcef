"""Every two members are at least a certain distance apart."""

from decimal import Decimal
from functools import cached_property
from math import ceil, inf, pi, sin

import numpy as np

from toss_neo.arithmetic import decimal
from toss_neo.positions import EARTH_KM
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
        if axes.geographic:  # The chord under an arc of that length.
            arc = least / EARTH_KM
            least = 2 * EARTH_KM * sin(arc / 2) if arc <= pi else inf
        gaps = self._points[others] - self._points[rank]
        far: Flags = np.sqrt((gaps * gaps).sum(axis=1)) >= least
        return far

    @cached_property
    def _points(self) -> Floats:
        """Each rank's place in the plane or, on the globe, in space."""
        attributes, nodes = self.problem.attributes, self.problem.candidates.nodes.tolist()
        places = np.array([attributes.positions[node] for node in nodes], float).reshape(-1, 2)
        if not (attributes.axes and attributes.axes.geographic):
            return places
        north, east = np.radians(places).T
        ring = np.cos(north)
        points: Floats = np.column_stack([ring * np.cos(east), ring * np.sin(east), np.sin(north)])
        return EARTH_KM * points
