"""Join the files of a repeated flag, such as `--social a.csv --social b.csv`, into one sheet."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.ids import tidy
from toss_neo.importers.findings import shown
from toss_neo.importers.logs.columns import object_and_time
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Reading
from toss_neo.importers.roles import find_column, need_columns
from toss_neo.importers.sheet import Sheet, distinct_text, is_blank, rows_where
from toss_neo.importers.vocabulary import PERCENT, POSITION_ROLES, TableName, key
from toss_neo.text.numbers import read_number

_UNIT = re.compile(r"[^(\[]*(.*)")


def stack(sheets: Sequence[Sheet], table: TableName, options: Options) -> Sheet:
    """All the rows. Columns are matched by their roles, and else by their headings."""
    if len(sheets) == 1:
        return sheets[0]
    if table == "social":
        _check_qualities(sheets, options)
    sheets = sorted(sheets, key=lambda sheet: sheet.header != "present")
    typed = all(sheet.typed for sheet in sheets)
    marks = {sheet.decimal for sheet in sheets}
    decimal = marks.pop() if len(marks) == 1 else None if None in marks else "."
    headings: dict[object, str] = {}
    frames = []
    reading = Reading(table, form=sheets[0].reading.form, is_fixed=sheets[0].reading.is_fixed)
    for sheet in sheets:
        keys = _keys(sheet, table, options)
        roles = (
            {} if table == "social" else {find_column(sheet, r, options): r for r in POSITION_ROLES}
        )
        columns: dict[str, Any] = {}
        for heading in sheet.headings:
            column = sheet.cells[heading]
            meaning = keys.get(heading) or roles.get(heading) or _meaning(heading)
            name = headings.setdefault(meaning, heading)
            is_comma = sheet.decimal == "," != decimal and heading not in keys
            values = column.astype(object) if typed else _text(column, is_comma)
            name = heading if name in columns else name
            columns[name] = np.asarray(values, dtype=object)
            # What is decided for the whole then holds for each file.
            own = sheet.reading.columns
            own[heading] = reading.columns.setdefault(name, own[heading])
        index = pd.Index([f"{label} of {sheet.name}" for label in sheet.cells.index], dtype=object)
        frames.append(pd.DataFrame(columns, index, dtype=object))
    cells = pd.concat(frames)
    if table == "objects" and "id" in headings:
        cells = _completed(cells, headings["id"])
    return Sheet(
        " and ".join(sheet.name for sheet in sheets),
        cells if typed else cells.fillna("").astype("category"),
        sheets[0].unit,
        typed=typed,
        exact=all(sheet.exact for sheet in sheets),
        header=sheets[0].header,
        decimal=decimal,
        reading=reading,
    )


def _completed(cells: pd.DataFrame, id_column: str) -> pd.DataFrame:
    """Fill an object's blanks from its other rows, so that only values that differ conflict."""
    codes, texts = distinct_text(cells[id_column])
    owners = pd.factorize(np.array([tidy(text) for text in texts], dtype=object))[0][codes]
    if pd.Index(owners).is_unique:
        return cells
    columns = {}
    for heading, column in cells.items():
        values, blank = column.to_numpy(object), rows_where(column, is_blank)
        given = np.flatnonzero(~blank)[::-1]
        first = np.full(len(texts), -1)
        first[owners[given]] = given
        columns[heading] = np.where(blank & (first[owners] >= 0), values[first[owners]], values)
    return pd.DataFrame(columns, cells.index, dtype=object)


def _keys(sheet: Sheet, table: TableName, options: Options) -> dict[str, str]:
    """The role of each column that says what a row is about."""
    if table == "reports":
        owner, times = object_and_time(sheet, options)
        return {owner: "object"} | ({times[0]: "time"} if len(times) == 1 else {})
    if table == "objects":
        return {find_column(sheet, "id", options) or next(iter(sheet.headings), ""): "id"}
    ends = ["source", "target"]
    return dict(zip(need_columns(sheet, ends, options), ends, strict=True))


def _meaning(heading: str) -> tuple[str, bool, str]:
    """`Price` is `price`, but `range (km)` is not `range (m)`."""
    return key(heading), bool(PERCENT.search(heading)), _UNIT.sub(r"\1", heading).casefold()


def _text(column: "pd.Series[Any]", is_comma: bool) -> Any:
    codes, texts = distinct_text(column)
    if is_comma:
        swapped = str.maketrans(",.", ".,")
        texts = [t if read_number(t, ",") is None else t.translate(swapped) for t in texts]
    return np.array(texts, dtype=object)[codes]


def _check_qualities(sheets: Sequence[Sheet], options: Options) -> None:
    """A file with no such column would have only blanks in it, and a blank quality is no link."""
    found = [(sheet, find_column(sheet, "quality", options)) for sheet in sheets]
    one, heading = next((pair for pair in found if pair[1]), found[0])
    for other, theirs in found:
        if heading and _meaning(theirs or "") != _meaning(heading):
            raise InputError(
                f"{one.name} gives its links the quality {shown(heading)}, and {other.name} does "
                "not. Import one, and then the other with --merge."
            )
