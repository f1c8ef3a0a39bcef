"""Decide the type of each column that becomes a property, and read its cells as that type."""

import datetime
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.dates import decide_dates, read_date
from toss_neo.importers.cells.ids import is_unicode, tidy
from toss_neo.importers.cells.missing import doubt_values
from toss_neo.importers.cells.numbers import (
    INTEGERS,
    decide_amounts,
    decide_numbers,
    read_amount,
)
from toss_neo.importers.cells.text_column import NO_NUMBER, TextColumn
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import (
    Sheet,
    distinct_text,
    is_missing,
    rows_where,
    scalars,
)
from toss_neo.importers.vocabulary import plain_name
from toss_neo.text.dates import read_when
from toss_neo.text.kinds import Kind
from toss_neo.text.numbers import is_number
from toss_neo.text.quantities import read_quantity
from toss_neo.text.units import is_unit

_BOOLEANS = {"true": True, "false": False}
_TIMES = ("date", "datetime", "time")
_OWN_TYPES = {"string": "text", "boolean": "boolean", "empty": None}
_OWN_TYPES |= dict.fromkeys(["integer", "floating", "mixed-integer-float", "decimal"], "number")
_DTYPES: dict[type, str] = {int: "Int64", float: "float64", bool: "boolean", str: "string"}
_PLAIN_NUMBER = re.compile(r"(?:-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+)?)?")
_STORABLE = (bool, float, bytes, datetime.date, datetime.time, datetime.timedelta)


def decide_type(sheet: Sheet, heading: str, options: Options, findings: Findings) -> None:
    """Give a column the type that all its values have, unless it has a type or no value."""
    reading = sheet.reading.column(heading)
    if options.dates and reading.type in ("text", *_TIMES):  # The flag overrides a recipe.
        decide_dates(TextColumn(sheet, heading, findings, options))
    if reading.type == "unit" and sheet.reading.units.get(heading, reading.unit) != reading.unit:
        raise InputError(
            f"{sheet.name}: {shown(heading)} is no longer in {reading.unit}, as the recipe has it."
        )
    if reading.type:
        return
    if sheet.typed:
        reading.type = _own_type(sheet.cells[heading])
        # JSON and data frames have numbers of their own, but no money, units or dates.
        if reading.type != "text" or (sheet.exact and not sheet.spelled):
            return
    column = TextColumn(sheet, heading, findings, options)
    if not any(map(tidy, column.written)):
        return
    reading.type = "text"
    # Most columns of text show it at once, and are spared a reading of every value.
    sample = [tidy(text) for text in column.written[:: len(column.written) // 100 + 1]]
    reading.why["type"] = f"values such as {shown(max(sample, key=len), 30)}"
    units = {quantity.unit for quantity in map(read_quantity, sample) if quantity}
    is_name = (heading if sheet.typed else plain_name(heading)) == "name"
    is_name &= sheet.reading.table != "social"  # An object's name is shown, so it stays as written.
    is_numeric = any(is_number(text) or NO_NUMBER.fullmatch(text) for text in sample)
    if not sheet.typed and all(tidy(text).lower() in ("", *_BOOLEANS) for text in column.written):
        reading.type = "boolean"
    elif not is_name and units - {"", "%"}:
        decide_amounts(column)
    elif not is_name and any(read_when(text, options.dates or "") for text in sample):
        decide_dates(column)
    elif is_numeric and not sheet.typed and _are_plain_numbers(sheet, column.written):
        reading.type = "number"
    elif (is_numeric and not sheet.typed) or "%" in units:
        decide_numbers(column)
    unit = sheet.reading.units.get(heading, "")
    if reading.type == "number" and is_unit(unit, spaced=False):
        reading.type, reading.unit = "unit", unit


def read_property(sheet: Sheet, heading: str, findings: Findings, name: str) -> "pd.Series[Any]":
    """A column as its type, by row. A missing value is an absent property.

    How it was written, such as in dollars, is recorded in `findings.kinds` under `name`.
    """
    values = _as_its_type(sheet, heading, findings, name)
    if not sheet.exact or sheet.spelled:
        doubt_values(sheet, heading, values, findings)
    return values


def _as_its_type(sheet: Sheet, heading: str, findings: Findings, name: str) -> "pd.Series[Any]":
    column, cells = sheet.reading.column(heading), sheet.cells[heading].reset_index(drop=True)
    if sheet.typed and column.type in (None, "any", _own_type(cells)):
        return _checked(sheet, heading, findings).reset_index(drop=True)
    codes, texts = distinct_text(cells)
    if column.type in (None, "any", "text"):
        tidied = pd.Series([tidy(text) or None for text in texts], dtype="string")
        return tidied.take(codes).set_axis(cells.index)
    if column.type == "number" and _are_plain_numbers(sheet, texts):
        numbers = pd.Series(np.array([float(text or "nan") for text in texts])[codes])
        return numbers if any("." in text for text in texts) else numbers.astype("Int64")

    def parse(text: str) -> Any:
        if not (text := tidy(text)) or NO_NUMBER.fullmatch(text):
            return None
        if column.type == "boolean":
            return _BOOLEANS[text.lower()]
        if column.type in _TIMES:
            return read_date(text, column)
        return read_amount(text, column, sheet.decimal)

    marks = rows_where(cells, lambda text: NO_NUMBER.fullmatch(text.strip()))
    findings.count("marks such as n/a among numbers, left absent", marks.sum(), sheet)
    detail = column.unit if column.type in ("money", "unit") else column.dates
    decimal = "." if column.type in _TIMES else column.decimal or sheet.decimal or "."
    if column.type not in ("boolean", "number") or (column.type, decimal) == ("number", ","):
        findings.kinds[name] = str(Kind(column.type or "", detail or "", decimal))
    cause = f"under {shown(heading)} does not fit its type, {column.type} {detail or ''}".strip()
    fix = "Mend the file, or the column's line in the recipe."
    values = findings.parsed(sheet, cells, parse, cause, fix, _dtype)
    if column.type == "percent":
        is_large = values.to_numpy(float, na_value=0) > 1
        bare = is_large & rows_where(cells, lambda text: "%" not in text)
        for text in cells[bare].head(1):
            findings.warn(
                f"{sheet.name}: the column {shown(heading)} holds percentages, and {shown(text)} "
                f"is {text} times 100%. If it is a percentage, add its sign."
            )
    return values


def _own_type(cells: "pd.Series[Any]") -> str | None:
    values = cells.cat.categories if isinstance(cells.dtype, pd.CategoricalDtype) else cells
    return _OWN_TYPES.get(pd.api.types.infer_dtype(values), "any") if cells.notna().any() else None


def _are_plain_numbers(sheet: Sheet, texts: list[str]) -> bool:
    """Whether `float` reads them all as they are meant, which is far quicker than `read_number`."""
    return sheet.decimal == "." and all(map(_PLAIN_NUMBER.fullmatch, texts))


def _dtype(values: Iterable[Any]) -> str:
    kinds = {type(value) for value in values if value is not None} or {float}
    return "float64" if float in kinds else _DTYPES.get(kinds.pop(), "object")


def _checked(sheet: Sheet, heading: str, findings: Findings) -> "pd.Series[Any]":
    column = sheet.cells[heading]
    # In the nullable types, an object that lacks the property turns no integer into a float.
    nullable = {"float64": "float64", "int64": "Int64", "bool": "boolean"}
    if str(column.dtype) in (*nullable, *nullable.values()):
        return column.astype(
            pd.api.types.pandas_dtype(nullable.get(str(column.dtype), column.dtype))
        )
    values = [plain_value(value) for value in scalars(column)]
    if not sheet.exact:
        values = [None if isinstance(value, str) and not value else value for value in values]
    findings.fault(
        sheet,
        np.array([value is not None and not is_storable(value) for value in values], dtype=bool),
        lambda row: f"Neo4j cannot store {shown(values[row])} in the property {shown(heading)}",
        "A property is text, a 64-bit number, a boolean, a time, or a list of one of those.",
    )
    kinds = {type(value) for value in values if value is not None and is_storable(value)}

    if len(kinds) == 1 and all(value is None or is_storable(value) for value in values):
        return pd.Series(values, dtype=_DTYPES.get(kinds.pop(), "object"))
    return pd.Series(values, dtype=object)


def plain_value(value: Any) -> Any:
    """A value of numpy or pandas as Python's own."""
    if is_missing(value):
        return None
    if isinstance(value, np.datetime64 | pd.Timestamp):
        return pd.Timestamp(value).to_pydatetime(warn=False)
    if isinstance(value, np.timedelta64 | pd.Timedelta):
        return pd.Timedelta(value).to_pytimedelta()
    if isinstance(value, np.floating | Decimal):
        return float(str(value))  # By way of text, the float32 0.7 stays 0.7.
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray) and not value.ndim:
        return plain_value(value[()])
    # Not by `isinstance`: the driver's durations and points are tuples.
    if type(value) in (list, tuple, np.ndarray):
        items = [item if type(item) is float else plain_value(item) for item in value]
        mixed = {type(item) for item in items} == {int, float}
        return [float(item) for item in items] if mixed and all(map(is_storable, items)) else items
    return bytes(value) if isinstance(value, bytearray) else value


def is_storable(value: object) -> bool:
    """Whether Neo4j can hold a plain value in a property."""
    if isinstance(value, list):
        kinds = {type(item) for item in value}
        return len(kinds) <= 1 and not kinds & {list, bytes} and all(map(is_storable, value))
    if isinstance(value, str):
        return is_unicode(value)
    if isinstance(value, int):
        return int(value) in INTEGERS
    from_driver = type(value).__module__.startswith(
        ("neo4j.time", "neo4j.spatial", "neo4j._spatial")
    )
    return isinstance(value, _STORABLE) or from_driver
