"""Read a whole graph back into tables."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.importers import Tables, from_frames
from toss_neo.progress import progress
from toss_neo.schema import Schema
from toss_neo.store.connection import Database, Row
from toss_neo.store.statements import statement

_EDGES_A_READ = 200_000


def read_tables(database: Database, schema: Schema) -> Tables:
    """The graph under `schema`. It is validated as an import is, which folds repeated edges."""
    objects = database.read(statement("export/objects", schema))
    objects.sort(key=lambda row: row["id"] or "")
    with progress("Reading the graph", 2 * len(objects)) as advance:
        edges: dict[str, list[pd.DataFrame]] = {"social": [], "accuracy": []}
        for batch in _batches(objects):
            for name, start in (("social", "source"), ("accuracy", "object")):
                edges[name].append(
                    _edges(database, statement(f"export/{name}", schema), batch, start)
                )
                advance(len(batch))
    tables = from_frames(
        objects=_properties(objects, schema),
        social=pd.concat(edges["social"], ignore_index=True),
        accuracy=pd.concat(edges["accuracy"], ignore_index=True),
        exact=True,
    )
    tasks = {row["id"] for row in database.read(statement("export/tasks", schema))}
    idle = sorted(tasks - {None, *tables.tasks})
    accuracy = tables.accuracy.assign(task=tables.accuracy["task"].cat.add_categories(idle))
    return replace(tables, accuracy=accuracy)


def _batches(objects: list[Row]) -> Iterator[list[Row]]:
    """Cut by edges rather than by objects, since the server holds a batch's edges in memory."""
    batch: list[Row] = []
    size = 0
    for row in objects:
        if size >= _EDGES_A_READ:
            yield batch
            batch, size = [], 0
        batch.append(row)
        size += 1 + row["edges"]
    yield batch


def _edges(database: Database, text: str, objects: list[Row], start: str) -> pd.DataFrame:
    (columns,) = database.read(text, {"elements": [row["element"] for row in objects]})
    ids = np.array([row["id"] for row in objects], dtype=object)
    return pd.DataFrame({start: ids[columns.pop("rows")], **columns})


def _properties(objects: list[Row], schema: Schema) -> pd.DataFrame:
    names = {name for row in objects for name in row["properties"]} - {schema.object_id}
    columns: dict[str, Any] = {"id": [row["id"] for row in objects]}
    for name in sorted(names):
        header = name
        while header in columns:  # Under a mapped schema, `id` can be an ordinary property.
            header += "_"
        columns[header] = pd.Series([row["properties"].get(name) for row in objects], dtype=object)
    return pd.DataFrame(columns)
