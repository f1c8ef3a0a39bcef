"""Some objects must be members."""

from collections.abc import Iterable

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.constraints.one_of_each import OneOfEach
from toss_neo.solvers.model.bits import Ints
from toss_neo.solvers.model.evidence import Evidence


class Include(OneOfEach):
    name = "include"

    @staticmethod
    def breach(query: Query, group: Evidence) -> str | None:
        present = {str(member.id) for member in group.members.values()}
        missing = [name for name in query.include if name not in present]
        return f"the group lacks {', '.join(missing)}" if missing else None

    def sets(self) -> Iterable[Ints]:
        return (np.array([node]) for node in self.problem.candidates.included)
