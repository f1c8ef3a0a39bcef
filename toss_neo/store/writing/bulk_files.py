"""The CSV files that Neo4j's bulk importer reads."""

import datetime
import json
import re
import uuid
from pathlib import Path
from typing import Any

import neo4j.time
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv

from toss_neo.importers.tables import ENDS, Tables, relationships
from toss_neo.store.session.stored_format import FORMAT

_TYPES = {"string": "string", "integer": "long", "floating": "double", "boolean": "boolean"}
_LOCAL_TIMES: dict[type, str] = {
    **dict.fromkeys([datetime.date, neo4j.time.Date], "date"),
    **dict.fromkeys([datetime.datetime, neo4j.time.DateTime], "localdatetime"),
    **dict.fromkeys([datetime.time, neo4j.time.Time], "localtime"),
}
# A header gives colons, brackets and braces a meaning, and has no way to escape them.
_PLAIN_NAME = re.compile(r"\w([\w .%/-]*\w)?")
_ROW_CHARS = 500_000  # A row must fit the importer's read buffer.


def can_hold(tables: Tables) -> bool:
    """Whether these files carry every name and value unchanged. Otherwise Bolt must."""
    return all(map(_fits, _property_frames(tables)))


def write(tables: Tables, folder: Path) -> list[str]:
    """Write the files into `folder`, and return the importer's arguments for them."""
    # The importer is fastest when told each node's number: objects, then tasks, then the record.
    first_task = len(tables.objects)
    record = first_task + len(tables.tasks)
    social, accuracy = relationships(tables), tables.accuracy
    nodes: dict[str, dict[str, Any]] = {
        "SIoTObject": {":ID": np.arange(first_task), **_typed(tables.objects)},
        "Task": {":ID": np.arange(first_task, record), "id:string": tables.tasks},
        "TossMeta": {
            ":ID": [record],
            "format:long": [FORMAT],
            "generation": [str(uuid.uuid4())],
            "kinds": [json.dumps(dict(tables.kinds))],
        },
    }
    edges: dict[str, dict[str, Any]] = {
        "SOCIAL": {
            ":START_ID": social["source"].cat.codes,
            ":END_ID": social["target"].cat.codes,
            **_typed(social.drop(columns=ENDS)),
        },
        "ACCURACY": {
            ":START_ID": accuracy["object"].cat.codes,
            ":END_ID": accuracy["task"].cat.codes.astype(np.int64) + first_task,
            "weight:double": accuracy["accuracy"].astype(np.float64),
        },
    }
    arguments = ["--id-type=actual"]
    if _has_line_breaks(tables):  # With this, the importer parses on one thread.
        arguments.append("--multiline-fields=true")
    for option, files in (("nodes", nodes), ("relationships", edges)):
        for name, columns in files.items():
            pyarrow.csv.write_csv(pa.table(columns), folder / f"{name}.csv")
            # Relative, as the importer reads a path as a list of patterns. 2026.08 needs the dot.
            arguments.append(f"--{option}={name}=./{name}.csv")
    return arguments


def _property_frames(tables: Tables) -> list[pd.DataFrame]:
    links = relationships(tables).drop(columns=ENDS)
    return [tables.objects, pd.DataFrame({"id": tables.tasks}), links]


def _fits(frame: pd.DataFrame) -> bool:
    row_chars = 0
    for name, column in frame.items():
        if (values := column.dropna()).empty:
            continue
        kind = _type(values)
        if kind is None or not _PLAIN_NAME.fullmatch(str(name)):
            return False
        if kind == "double" and not np.isfinite(values.to_numpy(float)).all():
            return False
        if kind == "string":
            row_chars += values.str.len().max()
            if values.str.contains("\0", regex=False).any():
                return False
    return row_chars <= _ROW_CHARS


def _typed(frame: pd.DataFrame) -> dict[str, Any]:
    """Each column that has a value, under a heading that gives its type."""
    columns = {}
    for name, column in frame.items():
        if (values := column.dropna()).empty:
            continue
        kind = _type(values)
        is_plain = kind in _TYPES.values()
        text = column if is_plain else column.map(lambda time: time.isoformat(), na_action="ignore")
        columns[f"{name}:{kind}"] = text
    return columns


def _type(values: "pd.Series[Any]") -> str | None:
    if plain := _TYPES.get(pd.api.types.infer_dtype(values)):
        return plain
    kinds = set(map(_time_type, values))
    return kinds.pop() if len(kinds) == 1 else None


def _time_type(value: object) -> str | None:
    """Not for a time in a named zone, since ISO text keeps only its offset."""
    zone = getattr(value, "tzinfo", None)
    if type(value) is datetime.datetime and isinstance(zone, datetime.timezone):
        return "datetime"
    return None if zone else _LOCAL_TIMES.get(type(value))


def _has_line_breaks(tables: Tables) -> bool:
    columns = [column.dropna() for frame in _property_frames(tables) for _, column in frame.items()]
    texts = [text for text in columns if len(text) and _type(text) == "string"]
    return any(text.str.contains("[\r\n]").any() for text in texts)
