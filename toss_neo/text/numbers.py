"""Numbers as people write them: `0,5`, `85%`, `1.234,5`, `1e-3`."""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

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
_LONGEST = 400  # The largest float has 309 digits.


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
