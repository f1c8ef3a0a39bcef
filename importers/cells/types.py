"""Give each column of the objects table a type that Neo4j can store."""

import datetime
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.importers.cells.dates import as_dates
from toss_neo.importers.cells.ids import is_unicode
from toss_neo.importers.cells.numbers import as_amounts, as_numbers
from toss_neo.importers.cells.text_column import NO_NUMBER, TextColumn
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import Sheet, is_missing, scalars
from toss_neo.text.dates import read_when
from toss_neo.text.numbers import is_number
from toss_neo.text.quantities import read_quantity

_BOOLEANS = {"true": True, "false": False}
_INTEGERS = range(-(2**63), 2**63)
_STORABLE = (bool, float, bytes, datetime.date, datetime.time, datetime.timedelta)


def read_property(
    sheet: Sheet,
    heading: str,
    findings: Findings,
    options: Options | None = None,
    *,
    name: str = "",
) -> "pd.Series[Any]":
    """A column of values by row, in which a missing one is an absent property.

    How it was written, such as in dollars, is recorded in `findings.kinds` under `name`.
    """
    if not sheet.typed:
        return typed_from_text(sheet, heading, findings, options, name=name)
    values = _checked(sheet, heading, findings).reset_index(drop=True)
    if (sheet.exact and not sheet.spelled) or not isinstance(values.dtype, pd.StringDtype):
        return values
    # JSON and data frames have numbers of their own, but no money, units or dates.
    column = TextColumn(sheet, heading, findings, options or Options(), name or heading)
    typed = _with_a_kind(column)
    return values if typed is None else column.by_row(typed)


def typed_from_text(
    sheet: Sheet,
    heading: str,
    findings: Findings,
    options: Options | None = None,
    *,
    name: str = "",
) -> "pd.Series[Any]":
    """A column read as if it were in a CSV file, whatever types its values have."""
    column = TextColumn(sheet, heading, findings, options or Options(), name or heading)
    if all(text.lower() in _BOOLEANS for text in column.texts if text):
        booleans = [_BOOLEANS.get(text.lower()) for text in column.texts]
        return column.by_row(pd.Series(booleans, dtype="boolean"))
    values = _with_a_kind(column, bare_numbers=True)
    if values is None:
        values = pd.Series([text or None for text in column.texts], dtype="string")
    return column.by_row(values)


def _with_a_kind(column: TextColumn, *, bare_numbers: bool = False) -> "pd.Series[Any] | None":
    """The distinct values as amounts, dates or numbers, if that is what they all are."""
    # Most columns of text show it at once, and are spared a reading of every value.
    sample = column.texts[:: len(column.texts) // 100 + 1]
    units = {quantity.unit for quantity in map(read_quantity, sample) if quantity}
    if column.name != "name":  # A name is shown, so it stays as it was written.
        if units - {"", "%"}:
            return as_amounts(column)
        if any(read_when(text, column.options.dates or "") for text in sample):
            return as_dates(column)
    numeric = bare_numbers and any(is_number(text) or NO_NUMBER.fullmatch(text) for text in sample)
    return as_numbers(column) if numeric or "%" in units else None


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
    dtypes: dict[type, str] = {int: "Int64", float: "float64", bool: "boolean", str: "string"}
    if len(kinds) == 1 and all(value is None or is_storable(value) for value in values):
        return pd.Series(values, dtype=dtypes.get(kinds.pop(), "object"))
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
        return int(value) in _INTEGERS
    from_driver = type(value).__module__.startswith(
        ("neo4j.time", "neo4j.spatial", "neo4j._spatial")
    )
    return isinstance(value, _STORABLE) or from_driver
