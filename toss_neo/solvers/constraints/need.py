"""At least so many members serve a task, at every site."""

from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from toss_neo.options import values
from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.constraints.forms.enough import Enough
from toss_neo.solvers.constraints.forms.rule import Change, Lookups


class Need(Enough):
    name = parameter = "need"
    strength = 25
    by_item = True
    reads_properties = False

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        counts = query.need if isinstance(query.need, Mapping) else {"each task": query.need}
        return "at least " + ", ".join(f"{least} for {task}" for task, least in counts.items())

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        query = lookups.query
        least = query.needs[item or query.tasks[0]]
        return Change(f"need:{item}" if item else "need", range(min(least - 1, query.size), 0, -1))

    @classmethod
    def varied(cls, given: Mapping[str, Any], key: str, value: float | Decimal) -> dict[str, Any]:
        if not isinstance(need := given.get("need") or {}, Mapping):
            need = dict.fromkeys(values.names("tasks", given.get("tasks") or ()), need)
        return {"need": {**need, key: value} if key else value}

    def notes(self) -> Iterator[str]:
        problem, demands = self.problem, self.problem.candidates.demands
        least = problem.least_servers(cover=False)
        short = (demands.counts < least) & ((demands.counts > 0) | (not problem.query.cover))
        for count, must in sorted({*zip(demands.counts[short], least[short], strict=True)}):
            for named in problem.demands_named(short & (demands.counts == count) & (least == must)):
                yield f"Of those who are left, {count} can do {named}, and {must} must."

    def sets(self) -> Iterable[tuple[Ints, int]]:
        demands, least = self.problem.candidates.demands, self.problem.least_servers(cover=False)
        return ((demands.of(one), int(least[one])) for one in np.flatnonzero(least).tolist())
