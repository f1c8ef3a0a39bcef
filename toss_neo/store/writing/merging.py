"""Add tables to the graph in place. Every step can be repeated without changing the outcome."""

import json
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.errors import TossWarning
from toss_neo.importers.tables import Tables
from toss_neo.progress import progress
from toss_neo.store.layout import read_layout
from toss_neo.store.writing.batches import edge_batches, node_batches
from toss_neo.store.writing.writer import Step, Writer

ATOMIC_ROWS = 50_000


def merge_tables(writer: Writer, tables: Tables) -> None:
    """Create what is new, and overwrite the properties and weights that `tables` gives."""
    rows = sum(tables.counts().values())
    kinds = {**read_layout(writer.database).kinds, **tables.kinds}
    announce: list[Step] = [
        ("record_kinds", {"kinds": json.dumps(kinds)}),
        ("point_record", {"staged": False}),
    ]
    if rows <= ATOMIC_ROWS:
        writer.run_together([*_steps(tables), *announce])
        return
    warnings.warn(
        f"A merge of more than {ATOMIC_ROWS:,} rows is not atomic: queries see it arrive in parts. "
        "If it is cut short, run it again to complete it.",
        TossWarning,
        stacklevel=2,
    )
    with progress("Merging", rows) as advance:
        for step in _steps(tables):
            advance(writer.run_together([step])["count"])
    writer.run_together(announce)


def _steps(tables: Tables) -> Iterator[Step]:
    for rows in node_batches(tables.objects):
        yield "merge_objects", {"rows": rows}
    for rows in node_batches(pd.DataFrame({"id": tables.tasks})):
        yield "merge_tasks", {"rows": rows}
    social, accuracy = tables.social, tables.accuracy
    for batch in edge_batches(sources=_ids(social["source"]), targets=_ids(social["target"])):
        yield "merge_social", batch
    for batch in edge_batches(
        objects=_ids(accuracy["object"]),
        tasks=_ids(accuracy["task"]),
        weights=accuracy["accuracy"].to_numpy(np.float64),
    ):
        yield "merge_accuracy", batch


def _ids(column: "pd.Series[Any]") -> "np.ndarray[Any, Any]":
    """The text of a categorical column, with one string for each id rather than for each row."""
    return column.cat.categories.to_numpy(object)[column.cat.codes.to_numpy()]
