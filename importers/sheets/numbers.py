"""Numbers as people write them: `0,5`, `85%`, `1.234,5`, `1e-3`."""

import math
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from toss_neo.errors import InputError
from toss_neo.importers.sheets.cells import distinct_text, is_blank
from toss_neo.importers.sheets.findings import Findings, shown
from toss_neo.importers.sheets.sheet import Sheet

Floats = NDArray[np.float64]

# For each decimal mark, the marks that may stand between thousands.
_THOUSANDS = {".": ",'", ",": ". '"}
_NUMBER = {
    mark: re.compile(
        rf"[+-]?(?=[{mark}]?\d)(?:[1-9]\d{{0,2}}(?:[{between}]\d{{3}})+|\d*)"
        rf"(?:[{mark}]\d*)?(?:[eE][+-]?\d{{1,3}})?",
        re.ASCII,
    )
    for mark, between in _THOUSANDS.items()
}
_PLAIN = {mark: str.maketrans(mark, ".", between) for mark, between in _THOUSANDS.items()}
# As accountants write a negative. Only with decimals, since `(1)` and `2-` are usually labels.
_NEGATIVE = re.compile(r"\((\d[\d.,]*[.,]\d+)\)|(\d[\d.,]*[.,]\d+)-")
_LONGEST = 400


def read_number(text: str, decimal: str = ".", *, percent: bool = False) -> int | float | None:
    """The finite number that `text` spells with this decimal mark, or None.

    >>> read_number("1.234,5", ","), read_number("75.76%"), read_number("12"), read_number("n/a")
    (1234.5, 0.7576, 12, None)
    """
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        # Full-width digits and no-break spaces become plain ones. Powers and fractions must not.
        if any(unicodedata.category(letter) == "No" for letter in text):
            return None
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
    text = text.strip()
    if text.endswith("%"):
        text, percent = text[:-1].rstrip(), True
    if text.endswith((")", "-")) and (negative := _NEGATIVE.fullmatch(text)):
        text = "-" + (negative[1] or negative[2])
    if not _NUMBER[decimal].fullmatch(text):
        return None
    text = text.translate(_PLAIN[decimal])
    if not percent and text.lstrip("+-").isdigit():
        return int(text) if len(text) < 300 else None
    # Dividing a float by 100 would miss the last bit, and a weight equal to tau must pass.
    number = float(Decimal(text).scaleb(-2) if percent else text)
    return number if math.isfinite(number) else None


def rounded_share(part: NDArray[Any], whole: NDArray[Any] | int) -> Floats:
    """Counts as accuracies, to four decimals. Rounding never takes an edge away."""
    shares, places = np.unique(part / whole, return_inverse=True)
    rounded = [max(round(share, 4), 0.0001) if share else 0.0 for share in shares.tolist()]
    return np.array(rounded, dtype=np.float64)[places]


def is_number(text: str) -> bool:
    """Whether `text` is a number with either decimal mark."""
    return any(read_number(text, mark) is not None for mark in _THOUSANDS)


def decimal_mark(texts: Iterable[str], usual: str | None) -> str | None:
    """The mark that most numbers show. With no sign of it, `usual`, unless a comma casts doubt."""
    votes = 0
    for text in texts:
        point, comma = read_number(text, "."), read_number(text, ",")
        if "," in text and point is None and comma is not None:
            votes += 1
        elif "." in text and comma is None and point is not None:
            votes -= 1
        elif "," in text and point != comma:
            usual = None
    return "," if votes > 0 else "." if votes < 0 else usual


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
