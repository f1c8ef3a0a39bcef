"""At most one object of each of some lists is a member."""

from functools import cached_property

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.constraints.forms.pairwise import Pairwise
from toss_neo.solvers.constraints.forms.rule import Unnumbered
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits


class NotTogether(Unnumbered, Pairwise):
    name = "not_together"
    strength = 12
    by_item = True
    turn = -1  # It asks nothing of the database, so it spares the other rules some look-ups.
    weak_points = "never"

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return "; ".join(f"at most one of {', '.join(ids)}" for ids in query.not_together)

    def compatible(self, rank: int, others: int) -> int:
        """Whoever shares a list with a member would be a second from that list."""
        return others & ~self._rivals.get(rank, 0)

    def describe(self, draft: Draft) -> None:
        draft.sets += [(ranks, 0, 1) for ranks in self._lists]

    @cached_property
    def _lists(self) -> list[Ints]:
        candidates, lists = self.problem.candidates, self.problem.attributes.not_together
        return [candidates.among(np.array(nodes, np.int64)) for nodes in lists]

    @cached_property
    def _rivals(self) -> dict[int, int]:
        rivals: dict[int, int] = {}
        for ranks in self._lists:
            listed = bits.pack(ranks)
            for rank in ranks.tolist():
                rivals[rank] = rivals.get(rank, 0) | (listed ^ 1 << rank)
        return rivals
