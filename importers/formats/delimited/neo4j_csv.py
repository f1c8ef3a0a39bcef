"""CSV with the headers of Neo4j's own importer, such as `:START_ID(Unit)` and `ports:int[]`."""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.formats.delimited.parsers import (
    cells_below,
    records,
)
from toss_neo.importers.formats.typed_values import declared_value, plain_kind
from toss_neo.importers.reading import Reading
from toss_neo.importers.sheet import Sheet, distinct_text, is_blank, rows_where
from toss_neo.importers.vocabulary import TableName
from toss_neo.limits import MAX_COLUMNS

_TYPES = (
    "int|long|float|double|boolean|byte|short|char|string|point|date|localtime|time|"
    "localdatetime|datetime|duration|label|type|ignore"
)
_FIELD = re.compile(
    rf"(.*?):(id|start_id|end_id|{_TYPES})(\[\])?(\([^()]*\))?(\{{[^{{}}]*\}})?", re.IGNORECASE
)
_ID = re.compile(r":(?:START_|END_)?ID\b")
# A person may head a column `Device:ID` too. That takes a second sign.
_SURE = re.compile(rf":(?:START|END)_ID|(?<![\w ]):ID|:ID[({{]|(?i::(?:{_TYPES})\b)")
_FIRST_LINE = re.compile(rb"(?:```\w*)?\s*([^\r\n]*)")
_ENTRY = r"""(?i)\b{}["']?\s*:\s*["']?([^,}}\s"']*)"""


class _Field(NamedTuple):
    heading: str
    kind: str = ""
    is_list: bool = False
    options: str = ""


def has_admin_header(data: bytearray) -> bool:
    """Whether the first line marks an id as Neo4j's importer does."""
    line = _first_line(data)
    return bool(_ID.search(line) and _SURE.search(line))


def read_admin(data: bytearray, reading: Reading, findings: Findings) -> Sheet:
    """Read each column as the type that its heading declares. Items of a list are split at `;`."""
    line = re.sub(r"\{[^{}]*\}", "", _first_line(data))
    name, table = reading.name, reading.table
    delimiter = reading.delimiter or next((mark for mark in "\t|,;" if mark in line), ",")
    rows = records(data, name, delimiter)
    header = next((fields for _, fields in rows if any(map(_ID.search, fields))), [""])
    if len(header) > MAX_COLUMNS:
        raise InputError(f"{name} is over the limit of {MAX_COLUMNS:,} columns.")
    cells = cells_below(rows, header, data, delimiter, name, findings)
    blank = np.logical_and.reduce([rows_where(column, is_blank) for _, column in cells.items()])
    text = Sheet(name, cells[~blank])

    columns: dict[str, pd.Series[Any]] = {}
    fields = [_field(heading.strip(), table) for heading in header]
    for heading, field, (_, column) in zip(header, fields, text.cells.items(), strict=True):
        if field.kind.endswith("id") and fields.count(field) > 1:
            # The parts of a composite id are joined, and each that has a name is a property too.
            columns[field.heading] = columns.get(field.heading, "") + column.astype(str)
            columns |= {part: column for part in [heading.partition(":")[0].strip()] if part}
            continue
        if field.heading in columns:
            raise InputError(f"{name} has two columns called {shown(field.heading)}. Rename one.")
        if field.kind.endswith("id"):
            columns[field.heading] = column
        elif field.heading and field.kind != "ignore":
            columns[field.heading] = _decoded(text, column, field, findings)
        if field.kind == "point" and not field.is_list:
            columns = columns | _coordinates(column, field) | columns
    findings.guess(name, "Its header was read as that of Neo4j's own importer.")
    return Sheet(name, pd.DataFrame(columns, text.cells.index), typed=True)


def _first_line(data: bytearray) -> str:
    found = _FIRST_LINE.match(data, 0, 2**16)
    return found[1].decode(errors="replace") if found else ""


def _field(heading: str, table: TableName) -> _Field:
    if not (found := _FIELD.fullmatch(heading)):
        return _Field(heading)
    kind = found[2].lower()
    if kind.endswith("id"):
        role = ("task" if kind == "end_id" else "object") if table == "accuracy" else None
        # The group in brackets stays, since the same id in two groups is two objects.
        return _Field(role or f":{kind.upper()}{found[4] or ''}", kind)
    if kind in ("label", "type"):
        return _Field("labels" if kind == "label" else "type", "string", kind == "label")
    return _Field(found[1], kind, bool(found[3]), found[5] or "")


def _decoded(
    sheet: Sheet, column: "pd.Series[Any]", field: _Field, findings: Findings
) -> "pd.Series[Any]":
    kind = field.kind or plain_kind([text for text in distinct_text(column)[1] if text.strip()])

    zone = re.search(_ENTRY.format("timezone"), field.options)

    def parse(text: str) -> Any:
        if zone and re.fullmatch(r"\d{4}-\d\d-\d\d(T[\d:.]+)?", text):
            text += "T00:00" * ("T" not in text) + (zone[1] if ":" in zone[1] else f"[{zone[1]}]")
        if not field.is_list:
            return declared_value(text.strip(), kind)
        items = [declared_value(item, kind) for item in text.strip().split(";")]
        return [item for item in items if item is not None] or None

    return findings.parsed(sheet, column, parse, f"is no {kind}, as {shown(field.heading)} must be")


def _coordinates(points: "pd.Series[Any]", field: _Field) -> "dict[str, pd.Series[Any]]":
    """The position in points such as `{latitude: 55.6, longitude: 12.9}`, or x and y in WGS-84."""
    texts = points.astype(object).astype(str) + field.options
    on_globe = texts.str.contains(r"(?i)wgs-84|srid\W+(?:4326|4979)")
    found = {
        axis: pd.to_numeric(texts.str.extract(_ENTRY.format(axis))[0], errors="coerce")
        for axis in ("latitude", "longitude", "x", "y")
    }
    for axis, other in (("latitude", "y"), ("longitude", "x")):
        found[axis] = found[axis].fillna(found[other].where(on_globe))
        found[other] = found[other].mask(on_globe)
    return {axis: values for axis, values in found.items() if values.notna().any()}
