"""Accuracies that carry their own scale: `4/5`, `7 out of 10`."""

import re
from decimal import Decimal

import numpy as np

from toss_neo.importers.sheets.cells import distinct_text
from toss_neo.importers.sheets.missing import says_nothing
from toss_neo.importers.sheets.numbers import Floats
from toss_neo.importers.sheets.sheet import Sheet

_FRACTION = re.compile(r"(\d{1,9}(?:[.,]\d\d?)?) ?(?:/|(?:out )?of) ?([1-9]\d{0,8})")


def read_fractions(sheet: Sheet, heading: str) -> Floats | None:
    """The column as shares, if all of it is fractions. Beside `4/5`, a bare 1 could be 1/5."""
    if sheet.cells[heading].dtype.kind in "iuf":
        return None
    codes, texts = distinct_text(sheet.cells[heading])
    shares = np.full(len(texts), np.nan)
    for at, text in enumerate(map(str.strip, texts)):
        if found := _FRACTION.fullmatch(text):
            shares[at] = Decimal(found[1].replace(",", ".")) / Decimal(found[2])
        elif text == "0":
            shares[at] = 0
        elif not says_nothing(text):
            return None
    return shares[codes] if (shares > 0).any() else None
