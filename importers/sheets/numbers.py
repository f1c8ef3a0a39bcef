"""Columns of numbers, read with their sheet's decimal mark."""

from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from toss_neo.errors import InputError
from toss_neo.importers.sheets.cells import distinct_text, is_blank
from toss_neo.importers.sheets.findings import Findings, shown
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.text.numbers import decimal_mark as decimal_mark
from toss_neo.text.numbers import is_number as is_number
from toss_neo.text.numbers import read_number as read_number

Floats = NDArray[np.float64]


def rounded_share(part: NDArray[Any], whole: NDArray[Any] | int) -> Floats:
    """Counts as accuracies, to four decimals. Rounding never takes an edge away."""
    shares, places = np.unique(part / whole, return_inverse=True)
    rounded = [max(round(share, 4), 0.0001) if share else 0.0 for share in shares.tolist()]
    return np.array(rounded, dtype=np.float64)[places]


def number_in(sheet: Sheet, heading: str, text: str, percent: bool = False) -> int | float | None:
    """Read a cell with its sheet's decimal mark. Refuse it if that is unknown and matters."""
    if sheet.decimal:
        return read_number(text, sheet.decimal, percent=percent)
    point, comma = (read_number(text, mark, percent=percent) for mark in ".,")
    if point is not None and comma is not None and point != comma:
        row = sheet.cells[heading].tolist().index(text)
        raise InputError(
            f"{sheet.place(row)}: {shown(text)} could be {point} or {comma}. "
            "Give the decimal mark with --decimal . or --decimal ,"
        )
    return comma if point is None else point


def read_numbers(
    sheet: Sheet, heading: str, what: str, findings: Findings, *, percent: bool = False
) -> Floats:
    """A column that must hold numbers. A blank is NaN, and anything else is a fault."""
    column = sheet.cells[heading]
    if column.dtype == np.float64 and not percent:
        numbers = column.to_numpy()
        bad = np.isinf(numbers)
    else:
        codes, texts = distinct_text(column)
        values = _floats(sheet, heading, texts, percent)
        unread = ~np.isfinite(values)
        unread[unread] = [not is_blank(texts[code]) for code in np.flatnonzero(unread)]
        numbers, bad = values[codes], unread[codes]
    findings.fault(sheet, bad, lambda row: f"{what} {shown(column.iloc[row])} is not a number")
    return np.where(bad, np.nan, numbers) if bad.any() else numbers


def _floats(sheet: Sheet, heading: str, texts: list[str], percent: bool) -> Floats:
    if sheet.decimal == "." and not percent:
        with suppress(pa.ArrowInvalid, UnicodeError):
            plain = pa.array([text or None for text in texts], pa.string()).cast(pa.float64())
            return np.asarray(plain.to_numpy(zero_copy_only=False))

    def read(text: str) -> float | None:
        number = number_in(sheet, heading, text, percent)
        # Here nothing but a number is meant, so one with the other mark is taken as well.
        other = "." if sheet.decimal == "," else ","
        return read_number(text, other, percent=percent) if number is None else number

    return np.array([read(text) for text in texts], dtype=np.float64)
