"""Each demand has at least one member who serves it. With a cost, this is set covering."""

from collections.abc import Iterable, Iterator

from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.constraints.forms.enough import Enough
from toss_neo.solvers.constraints.forms.rule import Unnumbered


class Cover(Unnumbered, Enough):
    name = "cover"
    strength = 30
    reads_properties = False

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return "every task served" + " at every site" * query.has_sites

    def notes(self) -> Iterator[str]:
        for named in self.problem.demands_named(self.problem.candidates.demands.counts == 0):
            yield f"Nobody who is left serves {named}, as --cover asks."

    def sets(self) -> Iterable[tuple[Ints, int]]:
        demands = self.problem.candidates.demands
        return ((demands.of(demand), 1) for demand in range(len(demands)))
