"""Read a whole graph back into tables."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.importers.sources.frames import from_stored
from toss_neo.importers.tables import ENDS, Tables
from toss_neo.progress import progress
from toss_neo.schema import Schema
from toss_neo.store.session.database import Row
from toss_neo.store.session.reader import Reader

# A read of this size fits the smallest heap that the local server has.
_EDGES_A_READ = 200_000


def read_tables(reader: Reader) -> Tables:
    """The reader's graph. It is validated as an import is, which folds equal edges."""
    schema, objects = reader.schema, reader.rows("export/objects")
    objects.sort(key=lambda row: row["id"] or "")
    with progress("Reading the graph", 2 * len(objects)) as advance:
        edges: dict[str, list[pd.DataFrame]] = {"social": [], "accuracy": []}
        for batch in _batches(objects):
            for name, start in (("social", "source"), ("accuracy", "object")):
                edges[name].append(_edges(reader, f"export/{name}", batch, start))
                advance(len(batch))
    social, accuracy = (pd.concat(parts, ignore_index=True) for parts in edges.values())
    tables = from_stored(_properties(objects, schema), _with_properties(social), accuracy)
    tasks = {row["id"] for row in reader.rows("export/tasks")}
    idle = sorted(tasks - {None, *tables.tasks})
    accuracy = tables.accuracy.assign(task=tables.accuracy["task"].cat.add_categories(idle))
    groups = reader.rows("export/groups")
    return replace(tables, accuracy=accuracy, groups=groups, kinds=reader.kinds)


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


def _edges(reader: Reader, name: str, objects: list[Row], start: str) -> pd.DataFrame:
    columns = reader.one(name, elements=[row["element"] for row in objects])
    ids = np.array([row["id"] for row in objects], dtype=object)
    if "properties" in columns and not any(columns["properties"]):
        del columns["properties"]
    return pd.DataFrame({start: ids[columns.pop("rows")], **columns})


def _with_properties(social: pd.DataFrame) -> pd.DataFrame:
    """A column for each property of the links, in the place of the one that holds them all."""
    if "properties" not in social:
        return social
    rows = [row if isinstance(row, dict) else {} for row in social.pop("properties")]
    columns = {end: social[end] for end in ENDS}
    for name in sorted({name for row in rows for name in row}):
        heading = f"other_{name}" if name in ENDS else name
        while heading in columns:
            heading += "_"
        columns[heading] = pd.Series([row.get(name) for row in rows], dtype=object)
    return pd.DataFrame(columns)


def _properties(objects: list[Row], schema: Schema) -> pd.DataFrame:
    names = {name for row in objects for name in row["properties"]} - {schema.object_id}
    columns: dict[str, Any] = {"id": [row["id"] for row in objects]}
    for name in sorted(names):
        header = name
        while header in columns:  # Under a mapped schema, `id` can be an ordinary property.
            header += "_"
        columns[header] = pd.Series([row["properties"].get(name) for row in objects], dtype=object)
    return pd.DataFrame(columns)
