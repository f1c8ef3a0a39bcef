"""Each task has at least one member with an edge to it."""

from collections.abc import Iterable

from toss_neo.query import Query
from toss_neo.results.answer import Breach
from toss_neo.solvers.constraints.forms.enough import AtLeast
from toss_neo.solvers.model.bits import Ints
from toss_neo.solvers.model.evidence import Evidence


class Cover(AtLeast):
    name = "cover"
    reads_properties = False

    @staticmethod
    def breach(query: Query, group: Evidence) -> Breach | None:
        served = {task for member in group.members.values() for task in member.accuracy}
        if unserved := [task for task in query.tasks if task not in served]:
            return Breach(rule="cover", reason=f"nobody serves {', '.join(unserved)}")
        return None

    def sets(self) -> Iterable[tuple[Ints, int]]:
        return ((servers.nodes, 1) for servers in self.problem.candidates.servers.values())
