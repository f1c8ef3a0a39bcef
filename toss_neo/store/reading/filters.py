"""Who may be a member: the tau-filter, then `where`, `among` and `exclude`."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from toss_neo.errors import InputError
from toss_neo.query import Query
from toss_neo.solvers.model.candidates import Candidates, Servers, rank
from toss_neo.store.reading import conditions, diagnosis
from toss_neo.store.reading.reader import Reader

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,18}")


def spellings(names: Iterable[str]) -> list[str | int]:
    """Each id as text and, where it could be one, as the integer that a mapped graph may hold."""
    texts = list(names)
    numbers = (int(text) for text in texts if _INTEGER.fullmatch(text))
    return [*texts, *(number for number in numbers if abs(number) < 2**63)]


def nodes_of(reader: Reader, ids: Sequence[str]) -> list[int]:
    """The node of each id, all of which must exist."""
    if not ids:
        return []
    found = reader.one("objects_by_id", ids=spellings(ids))
    nodes = dict(zip(map(str, found["ids"]), found["nodes"], strict=True))
    if missing := [name for name in ids if name not in nodes]:
        raise InputError(f"No object has the id {missing[0][:200]!r}. Check its spelling and case.")
    return [nodes[name] for name in ids]


def passing_where(reader: Reader, query: Query, nodes: Sequence[int]) -> Sequence[int]:
    """The nodes whose properties pass every comparison."""
    return conditions.passing(reader, nodes, query.where, "--where")


class Filters:
    """The filters of one query."""

    def __init__(self, reader: Reader, query: Query) -> None:
        self._reader = reader
        self.query = query
        self._tasks = spellings(query.tasks)

    def candidates(self) -> Candidates:
        """The objects that have an edge to a task and pass every filter."""
        ids, servers = self.passing_tau
        included = tuple(nodes_of(self._reader, self.query.include))
        nodes_of(self._reader, self.query.exclude)  # A slip here would otherwise go unseen.
        return rank(self.query, self._admit(ids), servers, included)

    def idle(self, near: Sequence[int] | None, hops: int) -> dict[int, str]:
        """The idle objects that pass the filters: all, or those within `hops` of `near`."""
        if near is not None:
            found = self._reader.one("surroundings", nodes=near, hops=hops)
        elif self.query.among is not None:
            found = self._reader.one("objects_by_id", ids=spellings(self.query.among))
        else:
            found = self._reader.one("objects")
        pairs, busy = zip(found["nodes"], found["ids"], strict=True), self.having_tasks
        return self._admit({node: name for node, name in pairs if node not in busy})

    @cached_property
    def having_tasks(self) -> set[int]:
        """The nodes with an edge to a task, whatever its weight."""
        return set(self._reader.one("servers", tasks=self._tasks)["nodes"])

    @cached_property
    def passing_tau(self) -> tuple[dict[int, Any], dict[str, Servers]]:
        """The ids of the objects that pass tau, and each task's edges to them."""
        rows = self._reader.rows("tau_filter", tasks=self._tasks, tau=self.query.tau)
        diagnosis.check_tasks(self._reader, self.query.tasks, [str(row["task"]) for row in rows])
        if not all(row["sound"] for row in rows):
            diagnosis.check_weights(self._reader, self._tasks)
        ids: dict[int, Any] = {}
        servers = {}
        for row in rows:
            ids.update(zip(row["nodes"], row["ids"], strict=True))
            nodes, weights = np.array(row["nodes"], np.int64), np.array(row["weights"], float)
            servers[str(row["task"])] = Servers(nodes, weights)
        return ids, {task: servers[task] for task in self.query.tasks}

    def _admit(self, stored: dict[int, Any]) -> dict[int, str]:
        if self.query.where:
            passing = passing_where(self._reader, self.query, list(stored))
            stored = {node: stored[node] for node in passing}
        ids = diagnosis.checked_ids(self._reader, stored)
        if self.query.exclude or self.query.among is not None:
            allowed = set(ids.values() if self.query.among is None else self.query.among)
            allowed -= set(self.query.exclude)
            ids = {node: name for node, name in ids.items() if name in allowed}
        return ids
