"""Give each column of the objects table a type that Neo4j can store."""

import datetime
import re
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.importers.sheets.cells import distinct_text, is_missing, scalars
from toss_neo.importers.sheets.findings import Findings, and_more, shown, warn
from toss_neo.importers.sheets.ids import is_unicode, tidy
from toss_neo.importers.sheets.numbers import is_number, number_in
from toss_neo.importers.sheets.sheet import Sheet

# Among numbers, these say that there is none. Among text they are text: NA is also Namibia.
NO_NUMBER = re.compile(r"nan|n/?a|null|none|-+|\?|#[a-z/0]+[!?]?", re.IGNORECASE)
# As a number, a postcode, a telephone number or a long serial number would lose something.
_CODE = re.compile(r"[+-]?0\d+|\+\d{7,}")
_BOOLEANS = {"true": True, "false": False}
_INTEGERS = range(-(2**63), 2**63)
_STORABLE = (bool, float, bytes, datetime.date, datetime.time, datetime.timedelta)


def read_property(sheet: Sheet, heading: str, findings: Findings) -> "pd.Series[Any]":
    """A column of values by row, in which a missing one is an absent property."""
    if sheet.typed:
        return _checked(sheet, heading, findings).reset_index(drop=True)
    codes, texts = distinct_text(sheet.cells[heading])
    tidied = [tidy(text) for text in texts]
    values: pd.Series[Any] | None = None
    if all(text.lower() in _BOOLEANS for text in tidied if text):
        values = pd.Series([_BOOLEANS.get(text.lower()) for text in tidied], dtype="boolean")
    # Most columns of text show it at once, and are spared a reading of every value.
    elif any(is_number(text) or NO_NUMBER.fullmatch(text) for text in tidied[:100]):
        values = _as_numbers(sheet, heading, findings)
    if values is None:
        values = pd.Series([text or None for text in tidied], dtype="string")
    return values.take(codes).reset_index(drop=True)


def _as_numbers(sheet: Sheet, heading: str, findings: Findings) -> "pd.Series[Any] | None":
    """The column's distinct values as numbers, if that is what they all are."""
    codes, texts = distinct_text(sheet.cells[heading])
    if any(_CODE.fullmatch(tidy(text)) for text in texts):
        return None
    numbers = [number_in(sheet, heading, text) for text in texts]
    unread = [
        tidy(text) if number is None else "" for text, number in zip(texts, numbers, strict=True)
    ]
    marks = np.array([bool(NO_NUMBER.fullmatch(text)) for text in unread])[codes]
    words = np.array([bool(text) for text in unread])[codes] & ~marks
    read = np.array([number is not None for number in numbers])[codes]
    if 0 < words.sum() <= read.sum():
        row = int(words.argmax())
        warn(
            f"{sheet.place(row)}: {shown(texts[codes[row]])} is not a number"
            f"{and_more(words.sum())}, so all of the column {shown(heading)} stays text."
        )
    elif words.any() and all(is_number(text) for text in unread if text):
        warn(
            f"{sheet.name}: the column {shown(heading)} stays text, since its numbers have "
            "another decimal mark. To read them, use --decimal."
        )
    if words.any() or not read.any():
        return None
    whole = not any(isinstance(number, float) for number in numbers)
    exact = _INTEGERS if whole else range(-(2**53), 2**53 + 1)
    if any(isinstance(number, int) and number not in exact for number in numbers):
        return None
    findings.count("marks such as n/a among numbers, left absent", marks.sum())
    return pd.Series(numbers, dtype="Int64" if whole else "float64")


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
        np.array([value is not None and not _is_storable(value) for value in values], dtype=bool),
        lambda row: f"Neo4j cannot store {shown(values[row])} in the property {shown(heading)}",
        "A property is text, a 64-bit number, a boolean, a time, or a list of one of those.",
    )
    kinds = {type(value) for value in values if value is not None and _is_storable(value)}
    dtypes: dict[type, str] = {int: "Int64", float: "float64", bool: "boolean", str: "string"}
    if len(kinds) == 1 and all(value is None or _is_storable(value) for value in values):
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
        return [float(item) for item in items] if mixed and all(map(_is_storable, items)) else items
    return bytes(value) if isinstance(value, bytearray) else value


def _is_storable(value: object) -> bool:
    if isinstance(value, list):
        kinds = {type(item) for item in value}
        return len(kinds) <= 1 and not kinds & {list, bytes} and all(map(_is_storable, value))
    if isinstance(value, str):
        return is_unicode(value)
    if isinstance(value, int):
        return int(value) in _INTEGERS
    from_driver = type(value).__module__.startswith(
        ("neo4j.time", "neo4j.spatial", "neo4j._spatial")
    )
    return isinstance(value, _STORABLE) or from_driver
