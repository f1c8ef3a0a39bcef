"""Columns of numbers, bare or with a currency, a unit or a percent sign."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from toss_neo.errors import InputError
from toss_neo.importers.cells.text_column import TextColumn
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.link_rules import LinkDistance
from toss_neo.importers.reading import Column
from toss_neo.importers.sheet import Floats, Sheet, distinct_text, is_blank
from toss_neo.text.numbers import decimal_mark, is_number, read_number
from toss_neo.text.quantities import Quantity, read_quantity, stored_number
from toss_neo.text.units import convert, is_currency, is_unit

# As a number, a postcode, a telephone number or a long serial number would lose something.
_CODE = re.compile(r"[+-]?0\d+|\+\d{7,}")
INTEGERS = range(-(2**63), 2**63)
_WRITTEN_WITH_A_POINT = frozenset(["$", "£", "USD", "GBP"])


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
    sheet: Sheet,
    heading: str,
    what: str,
    findings: Findings,
    fix: str = "",
    *,
    percent: bool = False,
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
    findings.fault(sheet, bad, lambda row: f"{what} {shown(column.iloc[row])} is not a number", fix)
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


def read_amount(text: str, column: Column, decimal: str | None) -> int | float:
    """A cell as the column's type and unit have it, or a `ValueError`."""
    marks, found = column.decimal or decimal or ".,", set[int | float | None]()
    if column.type in ("number", "percent"):
        if column.type == "percent" or "%" not in text:
            found = {read_number(text, mark) for mark in marks}
    elif quantity := read_quantity(text):
        exact = (quantity.number(mark, column.unit or "") for mark in marks)
        found = {stored_number(number) for number in exact if number is not None}
    (number,) = (number for number in found if number is not None)
    if isinstance(number, int) and number not in INTEGERS:
        raise ValueError(text)
    return number


def decide_numbers(column: TextColumn) -> None:
    """Give the column a type, if it holds bare numbers or percentages."""
    if any(_CODE.fullmatch(text) for text in column.texts):
        column.reading.why["type"] = "codes that a number would spoil"
        return
    numbers = [number_in(column.sheet, column.heading, text) for text in column.written]
    pairs = [pair for pair in zip(column.texts, numbers, strict=True) if pair[0]]
    unread = [text for text, number in pairs if number is None]
    if 2 * len(unread) > len(pairs) and all(map(is_number, unread)):
        column.stays_text("its numbers have another decimal mark. To read them, use --decimal.")
    elif column.is_all_read(numbers, "a number", majority=1) and _keep_their_digits(numbers):
        has_sign = any(text.endswith("%") for text in column.texts)
        column.reading.type = "percent" if has_sign else "number"


def decide_amounts(column: TextColumn) -> None:
    """Give the column a type, a unit and a decimal mark, if it is all in one currency or unit."""
    quantities = [read_quantity(text) for text in column.texts]
    found = [quantity for quantity in quantities if quantity]
    # A word such as `5 stars` may be chance, but a currency is none.
    has_money = any(is_currency(quantity.unit) for quantity in found)
    if not column.is_all_read(quantities, "an amount", majority=1 if has_money else 3):
        return
    unit = _common_unit(column, found)
    mark = unit and _decimal_mark(column, [quantity.digits for quantity in found], unit)
    if not mark:
        return
    exact = [quantity.number(mark, unit) for quantity in found]
    if None in exact:
        column.stays_text(
            "some of its numbers have another decimal mark. Check them, and --decimal."
        )
    elif _keep_their_digits([stored_number(number) for number in exact if number is not None]):
        column.reading.type = Quantity("", unit).kind().name
        column.reading.unit, column.reading.decimal = unit, mark


def _common_unit(column: TextColumn, quantities: Sequence[Quantity]) -> str:
    """The smallest of the column's units, if they all convert to it. A bare number is in it too."""
    units = sorted({quantity.unit for quantity in quantities} - {""})
    sizes = {unit: convert(Decimal(1), unit, units[0]) for unit in units}
    scales = set(sizes.values())
    bare = any(not quantity.unit and read_number(quantity.digits) != 0 for quantity in quantities)
    if None in scales or (bare and len(scales) > 1):
        if any(map(is_currency, units)) or all(is_unit(unit, spaced=False) for unit in units):
            column.stays_text(f"it mixes {listed(units)}. Write all of its values in one of them.")
        return ""
    unit = min(units, key=lambda unit: sizes[unit] or 0)
    if len(scales) > 1:
        column.findings.guess(
            column.sheet, f"{shown(column.heading)} mixes {listed(units)}, and is stored in {unit}."
        )
        rule = column.options.links
        if isinstance(rule, LinkDistance) and convert(Decimal(1), unit, "m") is not None:
            column.findings.warn(
                f"{column.sheet.name}: {shown(column.heading)} mixes {listed(units)}, so "
                f"--max-distance takes it in {unit}. Check that {rule.maximum:g} {unit} is meant."
            )
    return unit


def _decimal_mark(column: TextColumn, digits: Sequence[str], unit: str) -> str:
    """The mark that the column shows, or else its file's. Blank if `1.200 €` could be either."""
    if mark := getattr(column.options, "decimal", None) or decimal_mark(digits, None):
        return mark
    usual = column.sheet.decimal
    doubtful = [text for text in digits if read_number(text, ".") != read_number(text, ",")]
    doubtful = [text for text in doubtful if "," in text or "." in text]
    if not doubtful:
        return usual or "."
    if unit in _WRITTEN_WITH_A_POINT:
        return "."
    if is_currency(unit) and usual != ",":  # Prices seldom have three decimals.
        usual = "." if all("," in text for text in doubtful) else None
    if not usual:
        column.stays_text(
            f"its {shown(doubtful[0])} could be {read_number(doubtful[0], '.')} or "
            f"{read_number(doubtful[0], ',')}. Say which with --decimal . or --decimal ,"
        )
    return usual or ""


def _keep_their_digits(numbers: Sequence[int | float | None]) -> bool:
    """Whether the numbers fit one type in which no integer among them loses digits."""
    whole = not any(isinstance(number, float) for number in numbers)
    exact = INTEGERS if whole else range(-(2**53), 2**53 + 1)
    return not any(isinstance(number, int) and number not in exact for number in numbers)
