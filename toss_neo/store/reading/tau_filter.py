"""The paper's first step: the objects that can do a task, and none of them less well than tau."""

from typing import Any, NamedTuple

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.model.candidates import Servers
from toss_neo.store.reading import diagnosis
from toss_neo.store.reading.ids import spellings
from toss_neo.store.reading.reader import Reader


class Accurate(NamedTuple):
    """The stored id of each node that passes, and each task's edges to them."""

    ids: dict[int, Any]
    servers: dict[str, Servers]


def tau_filter(reader: Reader, query: Query) -> Accurate:
    """Run the filter, and refuse tasks and weights that are not as the model needs them."""
    tasks = spellings(sorted(query.tasks))
    rows = reader.rows("tau_filter", tasks=tasks, tau=query.tau)
    diagnosis.check_tasks(reader, query.tasks, [str(row["task"]) for row in rows])
    if not all(row["sound"] for row in rows):
        diagnosis.check_weights(reader, tasks)
    ids: dict[int, Any] = {}
    servers = {}
    for row in rows:
        ids.update(zip(row["nodes"], row["ids"], strict=True))
        nodes, weights = np.array(row["nodes"], np.int64), np.array(row["weights"], float)
        servers[str(row["task"])] = Servers(nodes, weights)
    return Accurate(ids, {task: servers[task] for task in query.tasks})
