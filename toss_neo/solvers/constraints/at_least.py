"""At least so many members pass a comparison."""

from collections.abc import Iterable, Iterator

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.constraints.forms.enough import Enough
from toss_neo.solvers.constraints.forms.rule import Unnumbered


class AtLeast(Unnumbered, Enough):
    name = "at_least"
    strength = 27
    by_item = True

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return "at least " + ", ".join(f"{least} with {text}" for least, text in query.quotas)

    def notes(self) -> Iterator[str]:
        for (ranks, least), (_, text) in zip(self._sets, self.problem.query.quotas, strict=True):
            if len(ranks) < least:
                yield f"Of those who are left, {len(ranks)} have {text}, and {least} must."

    def sets(self) -> Iterable[tuple[Ints, int]]:
        problem = self.problem
        for least, text in problem.query.quotas:
            nodes = np.fromiter(problem.attributes.passing[text], np.int64)
            yield problem.candidates.among(nodes), least
