"""At least so many members have an edge to a task."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

from toss_neo.options import values
from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.constraints.forms.enough import AtLeast
from toss_neo.solvers.constraints.forms.rule import Change, Lookups


class Need(AtLeast):
    name = parameter = "need"
    strength = 25
    by_item = True
    reads_properties = False

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return "at least " + ", ".join(f"{least} for {task}" for task, least in query.need.items())

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        query = lookups.query
        return Change(f"need:{item}", range(min(query.need[item] - 1, query.size), 0, -1))

    @classmethod
    def varied(cls, given: Mapping[str, Any], key: str, value: float | Decimal) -> dict[str, Any]:
        if not isinstance(need := given.get("need") or {}, Mapping):
            need = dict.fromkeys(values.names("tasks", given["tasks"]), need)
        return {"need": {**need, key: value}}

    def notes(self) -> Iterator[str]:
        query = self.problem.query
        for task, (ranks, _, least) in zip(query.need, self._sets, strict=True):
            if len(ranks) < least and (len(ranks) or not query.cover):
                yield f"Of those who are left, {len(ranks)} can do {task}, and {least} must."

    def sets(self) -> Iterable[tuple[Ints, int]]:
        servers = self.problem.candidates.servers
        return ((servers[task].nodes, least) for task, least in self.problem.query.need.items())
