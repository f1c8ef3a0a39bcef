"""Each task has at least one member with an edge to it."""

from collections.abc import Iterable

from toss_neo.query import Query
from toss_neo.solvers.constraints.one_of_each import OneOfEach
from toss_neo.solvers.model.bits import Ints
from toss_neo.solvers.model.evidence import Evidence


class Cover(OneOfEach):
    name = "cover"

    @staticmethod
    def breach(query: Query, group: Evidence) -> str | None:
        served = {task for member in group.members.values() for task in member.accuracy}
        unserved = [task for task in query.tasks if task not in served]
        return f"nobody serves {', '.join(unserved)}" if unserved else None

    def sets(self) -> Iterable[Ints]:
        return (servers.nodes for servers in self.problem.candidates.servers.values())
