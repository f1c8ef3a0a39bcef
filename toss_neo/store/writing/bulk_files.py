"""The CSV files that Neo4j's bulk importer reads."""

import json
import re
import uuid
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from toss_neo.importers.tables import Tables
from toss_neo.store.layout import FORMAT

_TYPES = {"string": "string", "integer": "long", "floating": "double", "boolean": "boolean"}
# A header gives colons, brackets and braces a meaning, and has no way to escape them.
_PLAIN_NAME = re.compile(r"\w([\w .%/-]*\w)?")
_ROW_CHARS = 500_000  # A row must fit the importer's read buffer.


def can_hold(tables: Tables) -> bool:
    """Whether these files carry every name and value unchanged. Otherwise Bolt must."""
    row_chars = 0
    for name, column in _node_columns(tables):
        values = column.dropna()
        kind = _type(values)
        if kind is None or not _PLAIN_NAME.fullmatch(name):
            return False
        if kind == "double" and not np.isfinite(values.to_numpy(float)).all():
            return False
        if kind == "string":
            row_chars += values.str.len().max()
            if values.str.contains("\0", regex=False).any():
                return False
    return row_chars <= _ROW_CHARS


def write(tables: Tables, folder: Path) -> list[str]:
    """Write the files into `folder`, and return the importer's arguments for them."""
    # The importer is fastest when told each node's number: objects, then tasks, then the record.
    first_task = len(tables.objects)
    record = first_task + len(tables.tasks)
    social, accuracy = tables.social, tables.accuracy
    properties = {
        f"{name}:{_type(column.dropna())}": column
        for name, column in tables.objects.items()
        if column.notna().any()
    }
    nodes: dict[str, dict[str, Any]] = {
        "SIoTObject": {":ID": np.arange(first_task), **properties},
        "Task": {":ID": np.arange(first_task, record), "id:string": tables.tasks},
        "TossMeta": {
            ":ID": [record],
            "format:long": [FORMAT],
            "generation": [str(uuid.uuid4())],
            "kinds": [json.dumps(dict(tables.kinds))],
        },
    }
    relationships: dict[str, dict[str, Any]] = {
        "SOCIAL": {":START_ID": social["source"].cat.codes, ":END_ID": social["target"].cat.codes},
        "ACCURACY": {
            ":START_ID": accuracy["object"].cat.codes,
            ":END_ID": accuracy["task"].cat.codes.astype(np.int64) + first_task,
            "weight:double": accuracy["accuracy"].astype(np.float64),
        },
    }
    arguments = ["--id-type=actual"]
    if _has_line_breaks(tables):  # With this, the importer parses on one thread.
        arguments.append("--multiline-fields=true")
    for option, files in (("nodes", nodes), ("relationships", relationships)):
        for name, columns in files.items():
            pyarrow.csv.write_csv(pa.table(columns), folder / f"{name}.csv")
            # Relative, as the importer reads a path as a list of patterns. 2026.08 needs the dot.
            arguments.append(f"--{option}={name}=./{name}.csv")
    return arguments


def _node_columns(tables: Tables) -> list[tuple[str, "pd.Series[Any]"]]:
    columns = [*tables.objects.items(), ("id", tables.tasks.to_series())]
    return [(str(name), column) for name, column in columns if column.notna().any()]


def _type(values: "pd.Series[Any]") -> str | None:
    return _TYPES.get(pd.api.types.infer_dtype(values))


def _has_line_breaks(tables: Tables) -> bool:
    columns = [column.dropna() for _, column in _node_columns(tables)]
    return any(text.str.contains("[\r\n]").any() for text in columns if _type(text) == "string")
