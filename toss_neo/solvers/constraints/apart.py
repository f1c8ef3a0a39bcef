"""Every two members are at least a certain distance apart."""

from functools import cached_property
from math import inf, pi, sin

import numpy as np

from toss_neo.positions import EARTH_KM
from toss_neo.query import Query
from toss_neo.results.answer import Breach
from toss_neo.solvers.constraints.forms.pairwise import Pairwise
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.bits import Flags, Floats, Ints
from toss_neo.solvers.model.evidence import Evidence
from toss_neo.solvers.model.problem import Problem

_CACHED_BITS = 2**28


class Apart(Pairwise):
    name = "apart"
    turn = -1  # It asks nothing of the database, so it spares the other rules some look-ups.

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._rows: dict[int, int] = {}

    @staticmethod
    def breach(query: Query, group: Evidence) -> Breach | None:
        assert group.axes and query.apart
        places = {node: group.axes.position(one.properties) for node, one in group.members.items()}
        close = {
            (one, other): distance
            for one, other in group.pairs()
            if (here := places[one]) and (there := places[other])
            for distance in [group.axes.distance(here, there)]
            if distance < query.apart - 3 * group.axes.slack(here, query.apart)
        }
        if not close:
            return None
        reason = f"some members are {min(close.values()):.6g} apart, less than {query.apart:.10g}"
        return Breach(rule="apart", reason=reason, members=group.ids(sum(close, ())))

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
