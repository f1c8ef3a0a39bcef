"""At least so many members have an edge to a task."""

from collections import Counter
from collections.abc import Iterable

from toss_neo.query import Query
from toss_neo.results.answer import Breach
from toss_neo.solvers.constraints.forms.enough import AtLeast
from toss_neo.solvers.model.bits import Ints
from toss_neo.solvers.model.evidence import Evidence


class Need(AtLeast):
    name = "need"
    reads_properties = False

    @staticmethod
    def breach(query: Query, group: Evidence) -> Breach | None:
        serving = Counter(task for member in group.members.values() for task in member.accuracy)
        short = [
            f"{task} has {serving[task]} of the {least} it needs"
            for task, least in query.need.items()
            if serving[task] < least
        ]
        return Breach(rule="need", reason=", and ".join(short)) if short else None

    def sets(self) -> Iterable[tuple[Ints, int]]:
        servers = self.problem.candidates.servers
        return ((servers[task].nodes, least) for task, least in self.problem.query.need.items())
