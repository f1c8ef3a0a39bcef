"""A number with what stands beside it: `$1,200`, `50%`, `12 km`."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from toss_neo.text.kinds import Kind
from toss_neo.text.numbers import read_number
from toss_neo.text.units import convert, is_currency, is_unit

_QUANTITY = re.compile(
    r"(?P<sign>[+-]?)(?P<before>[^\d\s+\-.,(][^\d\s+\-,]{0,3}?)?? ?"
    r"(?P<digits>[+-]?(?:\d[\d.,' ]*\d|\d[.,]?|[.,]\d+)(?:[eE][+-]?\d{1,3})?)"
    r"(?P<space> ?)(?P<after>[^\d\s.,+\-][^\d\s,]{0,11}[23]?)?"
)
_LAKHS = re.compile(r"\d\d?(?:,\d\d)+,\d{3}(?:\.\d+)?")  # As India groups digits: 12,34,567.
_LONGEST = 60  # A 64-bit number fits twice over, with its separators and its unit.


class Quantity(NamedTuple):
    """A number's digits as they were written, and its currency, unit or `%` if it has one."""

    digits: str
    unit: str

    def kind(self, decimal: str = ".") -> Kind:
        """The kind of a column whose values are in this one's unit."""
        if self.unit in ("", "%"):
            return Kind("percent" if self.unit else "", "", decimal)
        return Kind("money" if is_currency(self.unit) else "unit", self.unit, decimal)

    def number(self, decimal: str = ".", unit: str = "") -> Decimal | None:
        """The number as it is stored in a column of `unit`. A percentage is a fraction of 1.

        It is None if the digits have another decimal mark, or the units do not convert.
        """
        read = read_number(self.digits, decimal, percent=self.unit == "%")
        if read is None:
            return None
        number = Decimal(str(read))
        return convert(number, self.unit, unit) if self.unit and unit else number


def read_quantity(text: str) -> Quantity | None:
    """Split a number from what stands beside it. Codes such as `007` or `4G` are none.

    >>> read_quantity("-$1,200"), read_quantity("12 km"), read_quantity("4G")
    (Quantity(digits='-1,200', unit='$'), Quantity(digits='12', unit='km'), None)
    """
    if len(text) > _LONGEST:
        return None
    if not text.isascii():
        if re.search(r"\d[²³]|[¼-¾⅐-⅞]", text):  # Folded to plain digits, 2² would be 22.
            return None
        text = unicodedata.normalize("NFKC", text).replace("\u2212", "-").replace("\u2019", "'")
    text = text.strip()
    bracketed = text.startswith("(") and text.endswith(")")  # As accountants write a debt.
    found = _QUANTITY.fullmatch(text[1:-1] if bracketed else text)
    if not found or (found["before"] and found["after"]):
        return None
    digits = "-" * bracketed + found["sign"] + found["digits"]
    unit = found["before"] or found["after"] or ""
    if _LAKHS.fullmatch(digits) and is_currency(unit):
        digits = digits.replace(",", "")
    if found["before"] or bracketed:
        fits = is_currency(unit)
    else:
        fits = unit in ("", "%") or is_currency(unit) or is_unit(unit, spaced=bool(found["space"]))
    is_code = re.match(r"[+-]?0\d", digits) and unit != "%"
    if not fits or is_code or all(read_number(digits, mark) is None for mark in ".,"):
        return None
    return Quantity(digits, unit)


def stored_number(number: Decimal) -> int | float:
    """The number as Neo4j can hold it."""
    is_whole = number == number.to_integral_value() and abs(number) < 2**63
    return int(number) if is_whole else float(number)


def show_number(number: float | Decimal, kind: Kind) -> str:
    """A stored number with its unit.

    >>> show_number(1200, Kind("money", "$")), show_number(0.07, Kind("percent"))
    ('$1,200', '7%')
    """
    exact = Decimal(str(number)).scaleb(2 if kind.name == "percent" else 0).normalize()
    if not exact.is_finite() or abs(exact.adjusted()) > 20:
        return f"{number} {kind.unit}".strip()
    if kind.name != "money":
        return f"{exact:f}" + (kind.unit if kind.unit in ("", "%", "°") else f" {kind.unit}")
    digits = f"{abs(exact):,f}"
    digits += "0" * (digits[-2:-1] == ".")
    amount = kind.unit + digits if len(kind.unit) == 1 else f"{digits} {kind.unit}"
    return "-" * (exact < 0) + amount
