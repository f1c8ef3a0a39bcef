"""Each task has at least one member with an edge to it."""

from collections.abc import Iterable, Iterator

from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.constraints.forms.enough import AtLeast
from toss_neo.solvers.constraints.forms.rule import (
    Unnumbered,
)


class Cover(Unnumbered, AtLeast):
    name = "cover"
    strength = 30
    reads_properties = False

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return "every task served"

    def notes(self) -> Iterator[str]:
        for task, (ranks, _, _) in zip(self.problem.query.tasks, self._sets, strict=True):
            if not len(ranks):
                yield f"Nobody who is left serves {task}, as --cover asks."

    def sets(self) -> Iterable[tuple[Ints, int]]:
        return ((servers.nodes, 1) for servers in self.problem.candidates.servers.values())
