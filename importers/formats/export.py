"""Write a graph as CSV tables and a manifest of types, and read those back with nothing lost.

A column of one plain type is written plainly. Any other is `json`, in which a value that JSON
lacks is an object with one key, such as `{"date": "2003-03-01"}`.
"""

import datetime
import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

from toss_neo.errors import InputError
from toss_neo.importers.cells.types import decide_type, is_storable, plain_value, read_property
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.formats.delimited.parsers import (
    cells_below,
    records,
)
from toss_neo.importers.formats.encoding import read_utf8
from toss_neo.importers.options import FileOptions
from toss_neo.importers.sheet import Sheet, StoredLinks, distinct_text
from toss_neo.importers.tables import ENDS, Tables, relationships
from toss_neo.importers.vocabulary import TableName
from toss_neo.progress import progress
from toss_neo.text.files import FilePath, open_bytes
from toss_neo.text.spreadsheet import guard, unguard

FILE_NAME = "toss-export.json"
_FORMAT = 1
# The manifest is put in place first: without it, the tables would import as another graph.
_FILES = [FILE_NAME, "objects.csv", "social.csv", "accuracy.csv"]
_ROWS_A_WRITE = 200_000  # It only sets how often the progress bar moves.
_ID_COLUMNS = {"objects": ["id"], "social": ["source", "target"], "accuracy": ["object", "task"]}
_PLAIN = {str: "text", int: "integer", float: "float", bool: "boolean"}


@dataclass(frozen=True)
class Manifest:
    """What the tables of an export cannot hold.

    Attributes:
        properties: The type of each property of the objects.
        edgeless_tasks: The tasks that no row of the accuracy table names.
        link_properties: The type of each property of the links.
        kinds: As in `Tables`.
        groups: As in `Tables`.
    """

    properties: dict[str, str]
    edgeless_tasks: list[str]
    link_properties: dict[str, str] = field(default_factory=dict)
    kinds: dict[str, Any] = field(default_factory=dict)
    groups: list[Mapping[str, Any]] = field(default_factory=list)

    def to_json(self) -> str:
        """The text of the file."""
        groups = [
            {
                **group,
                "properties": {
                    name: json.loads(to_json(value)) for name, value in group["properties"].items()
                },
            }
            for group in self.groups
        ]
        extras = {"link_properties": self.link_properties, "kinds": self.kinds, "groups": groups}
        content = {
            "format": _FORMAT,
            "properties": self.properties,
            "edgeless_tasks": self.edgeless_tasks,
            **{name: extra for name, extra in extras.items() if extra},
        }
        return json.dumps(content, indent=2) + "\n"


def manifest_of(path: Path, table: TableName) -> Manifest | None:
    """The manifest that covers this file, if it is an exported table."""
    file = path.parent / FILE_NAME
    if path.name not in (f"{table}.csv", f"{table}.csv.gz") or not file.is_file():
        return None
    with open_bytes(file) as stream:
        try:
            content = json.load(stream)
        except (ValueError, RecursionError):
            content = None
    extras: Any = content
    match content:
        case {"format": int(version)} if version > _FORMAT:
            raise InputError(f"{file} comes from a newer toss-neo. Upgrade to import it.")
        case {"properties": dict(properties), "edgeless_tasks": list(tasks)}:
            with suppress(
                ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError
            ):
                return Manifest(
                    _types(properties),
                    tasks,
                    _types(extras.get("link_properties", {})),
                    dict(extras.get("kinds", {})),
                    [_group(group) for group in extras.get("groups", [])],
                )
    raise InputError(
        f"{file} is damaged. Export again, or delete it to have the tables read as any others."
    )


def _types(given: dict[str, str]) -> dict[str, str]:
    if not DECODERS.keys() >= set(given.values()):
        raise ValueError(given)
    return given


def _group(given: dict[str, Any]) -> dict[str, Any]:
    properties = {
        name: DECODERS["json"](json.dumps(value)) for name, value in given["properties"].items()
    }
    texts = [properties["name"], *given["linked"]]
    if not all(map(is_storable, properties.values())) or {type(text) for text in texts} != {str}:
        raise ValueError(given)
    return {"properties": properties, "linked": texts[1:]}


def write_tables(tables: Tables, folder: FilePath, *, overwrite: bool = False) -> None:
    """Write `objects.csv`, `social.csv`, `accuracy.csv` and a manifest of types and groups.

    Text that a spreadsheet would run as a formula gets an apostrophe, which `read_tables` takes
    off again. Files that are already there are refused, unless `overwrite` is given.
    """
    folder = Path(folder)
    check_export_folder(folder, overwrite=overwrite)
    types, objects = _columns(tables.objects)
    del types["id"]
    links = relationships(tables)
    link_types, properties = _columns(links.drop(columns=ENDS))
    owner, task = (_ids(tables.accuracy[end]) for end in ("object", "task"))
    weights = pa.array(tables.accuracy["accuracy"].to_numpy(np.float64))
    served = np.bincount(tables.accuracy["task"].cat.codes, minlength=len(tables.tasks))
    manifest = Manifest(
        types,
        tables.tasks[served == 0].tolist(),
        link_types,
        dict(tables.kinds),
        list(tables.groups),
    )
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # A write that fails half way leaves no table that looks whole.
        with TemporaryDirectory(dir=folder, prefix=".toss-") as scratch:
            Path(scratch, FILE_NAME).write_text(manifest.to_json(), encoding="utf-8")
            _write(Path(scratch, "objects.csv"), objects)
            _write(
                Path(scratch, "social.csv"), {end: _ids(links[end]) for end in ENDS} | properties
            )
            _write(
                Path(scratch, "accuracy.csv"), {"object": owner, "task": task, "accuracy": weights}
            )
            for name in _FILES:
                Path(scratch, name).replace(folder / name)
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror or error}.") from None


def check_export_folder(folder: FilePath, *, overwrite: bool = False) -> None:
    """Refuse a place where an export would destroy something."""
    folder = Path(folder)
    if folder.is_file():
        raise InputError(f"{folder} is a file. Name a folder to export to.")
    if not overwrite and (taken := [name for name in _FILES if (folder / name).exists()]):
        raise InputError(
            f"{folder} already holds {', '.join(taken)}. Name another folder, or use --overwrite."
        )


def _columns(frame: pd.DataFrame) -> tuple[dict[str, str], "dict[str, pa.Array]"]:
    types, columns = {}, {}
    for name in frame.columns:
        kind, cells = encode_column([plain_value(value) for value in frame[name].tolist()])
        if kind in ("text", "json"):
            cells = [cell and guard(cell) for cell in cells]
        columns[guard(name)] = pa.array(cells, pa.string())
        types[name] = kind
    return types, columns


def _ids(column: "pd.Series[Any]") -> "pa.Array":
    names = pa.array([guard(text) for text in column.cat.categories.tolist()], pa.string())
    return pa.DictionaryArray.from_arrays(column.cat.codes.to_numpy(), names)


def _write(path: Path, columns: "dict[str, pa.Array]") -> None:
    """Arrow quotes all text, so no spreadsheet splits a cell at a semicolon inside it."""
    table = pa.table(columns)
    with (
        progress(f"Writing {path.name}", len(table)) as advance,
        path.open("wb") as file,
        csv.CSVWriter(file, table.schema) as writer,
    ):
        for batch in table.to_batches(_ROWS_A_WRITE):
            writer.write_batch(batch)
            advance(len(batch))


def read_exported(
    path: Path, table: TableName, manifest: Manifest, options: FileOptions, findings: Findings
) -> Sheet:
    """Read a table by its manifest. Rows and columns may have been added since."""
    reading = findings.reading(table)
    reading.name = name = str(path)
    with open_bytes(path) as stream:
        data = read_utf8(stream, reading, findings)
    rows = records(data, name, ",")
    header = [unguard(cell) for cell in next(rows, (1, []))[1]]
    if not set(header) >= set(_ID_COLUMNS[table]) or len(set(header)) < len(header):
        raise InputError(
            f"{name} no longer has the header that it was exported with. Restore it, or delete "
            f"{FILE_NAME} to have the tables read as any others."
        )
    cells = cells_below(rows, header, data, ",", name, findings)
    cells = cells.set_axis(pd.Index(header, dtype=object), axis=1)
    if (empty := (cells == "").all(axis=1)).any():
        cells = cells[~empty]

    text = Sheet(name, cells)
    columns = {heading: cells[heading].array for heading in header}
    types = {"objects": manifest.properties, "social": manifest.link_properties}.get(table, {})
    for heading in header:
        if heading in _ID_COLUMNS[table]:
            columns[heading] = _unguarded(cells[heading])
        elif heading in types:
            columns[heading] = _decoded(text, heading, types[heading], findings).array
        elif table != "accuracy":
            key = heading if table == "objects" else f"link:{heading}"
            decide_type(text, heading, options, findings)
            columns[heading] = read_property(text, heading, findings, key).array
    typed = {
        heading: pd.Series(values, cells.index, values.dtype) for heading, values in columns.items()
    }
    # A column that was added since, such as a quality, means what it does in any other table.
    is_unchanged = set(header) <= {*_ID_COLUMNS[table], *types}
    kind = StoredLinks if table == "social" and is_unchanged else Sheet
    return kind(name, pd.DataFrame(typed), typed=True, exact=True, reading=reading)


def _unguarded(column: "pd.Series[Any]") -> pd.Categorical:
    codes, texts = distinct_text(column)
    # Two spellings become one id if a spreadsheet took the apostrophe off only some cells.
    merged, ids = pd.Index([unguard(text) for text in texts], dtype=str).factorize()
    return pd.Categorical.from_codes(merged.astype(np.int32)[codes], pd.Index(ids))


def _decoded(sheet: Sheet, heading: str, kind: str, findings: Findings) -> "pd.Series[Any]":
    return findings.parsed(
        sheet,
        sheet.cells[heading],
        lambda text: DECODERS[kind](unguard(text)) if text else None,
        f"is not of the type {kind}, as {shown(heading)} is",
        f"To have a column's type guessed, take it out of {FILE_NAME}.",
    )


def with_manifest(tables: Tables, manifest: Manifest | None) -> Tables:
    """The tables with the kinds and the saved groups that were exported beside their objects."""
    if manifest is None:
        return tables
    return replace(tables, kinds={**manifest.kinds, **tables.kinds}, groups=manifest.groups)


def encode_column(values: list[Any]) -> tuple[str, list[str | None]]:
    """The type of a column, and its cells. None is an absent value."""
    kinds = {_PLAIN.get(type(value), "json") for value in values if value is not None}
    # Empty text would read back as an absent value.
    is_plain = len(kinds) == 1 and not any(isinstance(value, str) and not value for value in values)
    kind = kinds.pop() if is_plain else "json"
    return kind, [
        None if value is None else value if kind == "text" else to_json(value) for value in values
    ]


def to_json(value: Any) -> str:
    """One value as the decoder for `json` reads it."""
    return json.dumps(_tagged(value), ensure_ascii=False)


def _tagged(value: Any) -> Any:
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, list):
        return [_tagged(item) for item in value]
    if isinstance(value, bytes):
        return {"bytes": value.hex()}

    # The driver's types, since Python's have no nanoseconds, months or points.
    from neo4j import spatial, time

    if isinstance(value, datetime.timedelta):
        return {"duration": [0, value.days, value.seconds, value.microseconds * 1000]}
    if isinstance(value, time.Duration):
        return {"duration": [value.months, value.days, value.seconds, value.nanoseconds]}
    if isinstance(value, spatial.Point):
        return {"point": [value.srid, *value]}
    if isinstance(value, time.DateTime | datetime.datetime):
        zone = getattr(value.tzinfo, "zone", None) or getattr(value.tzinfo, "key", None)
        return {"datetime": value.isoformat() + (f"[{zone}]" if zone else "")}
    return {"date" if isinstance(value, time.Date | datetime.date) else "time": value.isoformat()}


def _untagged(tagged: dict[str, Any]) -> Any:
    import pytz
    from neo4j import spatial, time

    match list(tagged.items()):
        case [("bytes", str(text))]:
            return bytes.fromhex(text)
        case [("date", str(text))]:
            return time.Date.from_iso_format(text)
        case [("time", str(text))]:
            return time.Time.from_iso_format(text)
        case [("datetime", str(text))]:
            moment, _, zone = text.removesuffix("]").partition("[")
            value = time.DateTime.from_iso_format(moment)
            if not zone:
                return value
            # Python's own datetime is the one that pytz converts rightly at a change of clocks.
            return value.replace(tzinfo=value.to_native().astimezone(pytz.timezone(zone)).tzinfo)
        case [("duration", [int(months), int(days), int(seconds), int(nanoseconds)])]:
            return time.Duration(months=months, days=days, seconds=seconds, nanoseconds=nanoseconds)
        case [("point", [4326 | 4979, *coordinates])]:
            return spatial.WGS84Point(coordinates)
        case [("point", [7203 | 9157, *coordinates])]:
            return spatial.CartesianPoint(coordinates)
    raise ValueError(tagged)


DECODERS: dict[str, Callable[[str], Any]] = {
    "text": str,
    "integer": int,
    "float": float,
    "boolean": lambda text: {"true": True, "false": False}[text.lower()],
    "json": lambda text: json.loads(text, object_hook=_untagged),
}
