"""Every two members are joined by a route whose sum of a property is within a limit."""

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Flags, Ints
from toss_neo.solvers.constraints.forms.pairwise import Pairwise
from toss_neo.solvers.constraints.forms.rule import RouteRule
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.problem import Problem


class Route(Pairwise, RouteRule):
    name = parameter = "route"
    strength = 62

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._rows: dict[int, int] = {}

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"joined by routes with {query.route}"

    def compatible(self, rank: int, others: int) -> int:
        if rank not in self._rows:
            self._rows[rank] = bits.pack(self._near(rank)) | 1 << rank
        return others & self._rows[rank]

    def describe(self, draft: Draft) -> None:
        draft.pair_tests.append(self._are_near)

    def _are_near(self, rank: int, others: Ints) -> Flags:
        return np.isin(others, self._near(rank))

    def _near(self, rank: int) -> Ints:
        candidates = self.problem.candidates
        return candidates.among(self.problem.network.within_route(int(candidates.nodes[rank])))
