"""Write a new graph beside the old one, under labels that no search reads yet."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from toss_neo.importers.tables import Tables, relationships
from toss_neo.progress import progress
from toss_neo.store.writing.batches import edge_batches, link_batches, node_batches
from toss_neo.store.writing.writer import Writer


class Staged(NamedTuple):
    """The element id of each staged node, indexed by the id of its object or task."""

    objects: "pd.Series[Any]"
    tasks: "pd.Series[Any]"


def stage(writer: Writer, tables: Tables) -> Staged:
    """Write all of `tables`, in batches."""
    with progress("Writing the graph", sum(tables.counts().values())) as advance:
        staged = Staged(
            _stage_nodes(writer, "stage_objects", tables.objects, advance),
            _stage_nodes(writer, "stage_tasks", pd.DataFrame({"id": tables.tasks}), advance),
        )
        # Edges name their ends by element id, which spares the server two index seeks for each.
        objects, tasks = staged.objects.to_numpy(), staged.tasks.to_numpy()
        for batch in link_batches(relationships(tables), objects):
            name = "stage_links" if "properties" in batch else "stage_social"
            advance(writer.run(name, **batch)["count"])
        for batch in edge_batches(
            objects=objects[tables.accuracy["object"].cat.codes],
            tasks=tasks[tables.accuracy["task"].cat.codes],
            weights=tables.accuracy["accuracy"].to_numpy(np.float64),
        ):
            advance(writer.run("stage_accuracy", **batch)["count"])
    return staged


def _stage_nodes(
    writer: Writer, name: str, nodes: pd.DataFrame, advance: Callable[[float], None]
) -> "pd.Series[Any]":
    elements: list[str] = []
    for rows in node_batches(nodes):
        created = dict(writer.run(name, rows=rows)["created"])
        elements += [created[row["id"]] for row in rows]
        advance(len(rows))
    return pd.Series(elements, index=nodes["id"], dtype=object)
