"""Cells that stand for no value: marks such as `n/a`, and numbers such as -9999."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.importers.cells.text_column import NO_NUMBER
from toss_neo.importers.findings import Findings, and_more, shown
from toss_neo.importers.sheet import Floats, Mask, Sheet, is_blank, rows_where
from toss_neo.importers.vocabulary import ROLES, key
from toss_neo.text.numbers import read_number

# Rows of nines, the ends of 16-bit integers, and what a DS18B20 gives when unplugged.
_NINES = [float("9" * whole + part) for whole in range(3, 8) for part in ("", ".9", ".99")]
_PLACEHOLDERS = np.array(
    [
        *_NINES,
        *(-nines for nines in (*_NINES, 99, 99.9, 99.99)),
        -8888,
        -7777,
        -6999,
        -127,
        -32768,
        32767,
        65535,
    ]
)
# Rules of thumb: a reading of -999 or less is rare, but prices and counts such as 999 are not.
_SURELY_BELOW = -999
_TIMES_THE_LARGEST = 3
_TIMES_THE_LARGEST_IF_POSITIVE = 10


# Ids that mesh networks and spreadsheets write for no object, or for all of them.
NOBODY = {"n/a", "#n/a", "na", "nan", "none", "null", "unknown", "-", "--", "?", "*", "0.0.0.0"}
NOBODY |= {"broadcast", "^all", "!ffffffff", "0xffff", "0xffffffff", "4294967295", "!00000000"}
NOBODY |= {"-1", "0xfffc", "0xfffd", "0xfffe", "undefined"}
NOBODY |= {":".join([byte] * size) for byte in ("00", "ff") for size in (6, 8)}
# What a value can be, by its heading. Bluetooth has an RSSI of 127 for none, and an LQI is a byte.
_RANGES = {
    re.compile(".*rssi(?!.*(?:count|std|var|diff|delta)).*|signal(?:dbm)?"): (-200, 0),
    re.compile("snr.*"): (-100, 100),
    re.compile("lqi|linkquality"): (0, 255),
    re.compile(
        "|".join(
            set().union(*ROLES["distance"][:2], ["etx", "(?:latency|rtt|delay)(?:ms)?", "battery"])
        )
    ): (
        0,
        np.inf,
    ),
    re.compile("prr|probability|humidity"): (0, 105),
}


def doubt_values(sheet: Sheet, heading: str, values: "pd.Series[Any]", findings: Findings) -> None:
    """An RSSI of 127 would be the best link, and an elevation of -999.9 would be below 100."""
    if values.dtype.kind not in "if" or "none" in findings.options.missing:
        return
    numbers = values.to_numpy(float, na_value=np.nan)
    word = "distance" if "distance" in sheet.reading.column(heading).roles else key(heading)
    ranges = (ends for name, ends in _RANGES.items() if name.fullmatch(word))
    low, high = next(ranges, (-np.inf, np.inf))
    if high == 0 and not (numbers < 0).any():  # Some radios give an RSSI without its sign.
        high = 126 if np.nanmin(numbers, initial=255) >= 127 else np.inf
    cannot_be = np.unique(numbers[(numbers < low) | (numbers > high)]).tolist()
    for number in sorted({*placeholders(numbers), *cannot_be[:1], *cannot_be[-1:]}):
        rows = numbers == number
        findings.warn(
            f"{sheet.place(int(rows.argmax()))}: the {shown(heading)} is "
            f"{number:.12g}{and_more(rows.sum())}, which "
            f"{'cannot be' if number in cannot_be else 'often stands for no value'}. If it stands "
            f"for none, use --missing {number:.12g}. If it is real, use --missing none."
        )


def says_nothing(text: str) -> bool:
    """Whether a cell is blank, or holds a mark such as `n/a`."""
    return is_blank(text) or bool(NO_NUMBER.fullmatch(text.strip()))


def could_be_placeholder(numbers: Floats) -> Mask:
    """Which numbers are among those that often stand for no reading."""
    return np.isin(numbers, _PLACEHOLDERS)


def placeholders(numbers: Floats) -> list[float]:
    """The usual numbers for "no reading" that stand far outside all the others.

    >>> placeholders(np.array([3.2, 4.0, -9999])), placeholders(np.array([1013.2, 999.9]))
    ([-9999.0], [])
    """
    usual = could_be_placeholder(numbers)
    if not usual.any():
        return []
    others = numbers[~usual & ~np.isnan(numbers)]
    low, largest = others.min(initial=0), np.abs(others).max(initial=0)

    def stands_apart(value: float) -> bool:
        if value <= _SURELY_BELOW:
            return bool(value < 2 * low)
        times = _TIMES_THE_LARGEST if value < 0 else _TIMES_THE_LARGEST_IF_POSITIVE
        return bool(len(others) and abs(value) > times * largest)

    return list(filter(stands_apart, np.unique(numbers[usual]).tolist()))


def is_one_of(marks: Collection[str], decimal: str | None) -> Callable[[str], bool]:
    """A test of whether a cell is one of these, as text or as a number: -9999.0 is -9999."""
    words = {mark.strip().casefold() for mark in marks}
    numbers = {read_number(mark, ".") for mark in marks} - {None}
    return lambda text: (
        text.strip().casefold() in words
        or (bool(numbers) and read_number(text, decimal or ".") in numbers)
    )


def blanked(
    sheet: Sheet, headings: Iterable[str], test: Callable[[str], bool], findings: Findings
) -> Sheet:
    """The sheet without the values in these columns whose text passes the test."""
    cells = sheet.cells.copy(deep=False)
    for heading in headings:
        rows = rows_where(cells[heading], lambda text: not is_blank(text) and test(text))
        if rows.any():
            findings.count("marks for a missing value read as blank", rows.sum(), sheet)
            cells[heading] = cells[heading].astype(object).mask(rows, None if sheet.typed else "")
    return replace(sheet, cells=cells)
