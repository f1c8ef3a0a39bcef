"""The paper's first step: the objects that can do a task, and none of them less well than tau."""

from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from toss_neo.errors import GraphChangedError
from toss_neo.query import Query
from toss_neo.solvers.model.bits import distinct
from toss_neo.solvers.model.candidates import Servers
from toss_neo.store import diagnosis
from toss_neo.store.ids import task_spellings
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.statements import Expression, Predicate, quote


class Accurate(NamedTuple):
    """The stored id of each node that passes, and each task's edges to them."""

    ids: dict[int, Any]
    servers: dict[str, Servers]


def level_clause(reader: Reader, query: Query) -> dict[str, Predicate]:
    """The clause that drops the accuracy edges below `level`, if the query has one."""
    if not query.level:
        return {}
    levels = {task: query.level_for(task) for task in query.tasks}
    key = f".{quote(reader.schema.task_id)}" * reader.schema.has_task_nodes
    return {"level": Expression(lambda task: f"$level[toString({task}{key})]", {"level": levels})}


def tau_filter(reader: Reader, query: Query) -> Accurate:
    """Run the filter, and refuse tasks and weights that are not as the model needs them."""
    tasks = task_spellings(reader, sorted(query.tasks))
    rows = reader.rows(
        "candidates", clauses=level_clause(reader, query), tasks=tasks, tau=query.tau
    )
    # A task that the schema names exists even while nobody can do it.
    found = [*reader.schema.task_keys] or [str(row["task"]) for row in rows]
    diagnosis.check_tasks(reader, query.tasks, found)
    ids: dict[int, Any] = {}
    servers = dict.fromkeys(query.tasks, Servers(np.zeros(0, np.int64), np.zeros(0)))
    for row in rows:
        nodes, weights, names = row["nodes"], row["weights"], row["ids"]
        if None in names:  # Nodes of other labels have no part in the model.
            objects = [name is not None for name in names]
            nodes, weights, names = ([*compress(one, objects)] for one in (nodes, weights, names))
        edges = _sound(nodes, weights)
        if edges is None or row["doubled"]:
            diagnosis.check_weights(reader, tasks)
        if edges is None:
            raise GraphChangedError("an accuracy has changed")
        ids.update(zip(nodes, names, strict=True))
        kept = ~np.isin(edges.nodes, row["disqualified"])
        servers[str(row["task"])] = Servers(edges.nodes[kept], edges.weights[kept])
    for row in rows:
        for node in row["disqualified"]:
            ids.pop(node, None)
    return Accurate(ids, servers)


def _sound(nodes: list[int], weights: list[Any]) -> Servers | None:
    """One task's edges, if each object has one, with a number in (0, 1]."""
    if not set(map(type, weights)) <= {int, float}:
        return None
    edges = Servers(np.array(nodes, np.int64), np.array(weights, float))
    in_range = ((edges.weights > 0) & (edges.weights <= 1)).all()
    return edges if in_range and len(distinct(edges.nodes)) == len(nodes) else None
