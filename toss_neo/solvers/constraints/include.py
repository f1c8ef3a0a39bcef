"""Some objects must be members."""

from collections.abc import Iterable

import numpy as np

from toss_neo.query import Query
from toss_neo.results.answer import Breach
from toss_neo.solvers.constraints.forms.enough import AtLeast
from toss_neo.solvers.model.bits import Ints
from toss_neo.solvers.model.evidence import Evidence


class Include(AtLeast):
    name = "include"
    reads_properties = False

    @staticmethod
    def breach(query: Query, group: Evidence) -> Breach | None:
        present = {str(member.id) for member in group.members.values()}
        if missing := tuple(name for name in query.include if name not in present):
            reason = f"the group lacks {', '.join(missing)}"
            return Breach(rule="include", reason=reason, members=missing)
        return None

    def sets(self) -> Iterable[tuple[Ints, int]]:
        return ((np.array([node]), 1) for node in self.problem.candidates.included)
