"""Sums of a property over a group, in decimals, so that 0.1 + 0.2 is 0.3."""

import re
from collections.abc import Iterable
from decimal import MAX_PREC, Context, Decimal
from functools import reduce
from math import isfinite
from reprlib import repr as brief
from typing import Any, NamedTuple

from toss_neo.comparison import number_for
from toss_neo.errors import InputError

EXACT = Context(prec=MAX_PREC)
_TOTAL = re.compile(
    r"(?:`(?P<quoted>[^`]+)`\s*|(?P<key>[^<>=!`]+))(?P<operator><=|>=)(?P<limit>.+)", re.DOTALL
)
BEYOND_ANY_SUM = Decimal("1e400")
_EXPONENTS = range(-400, 401)


class Total(NamedTuple):
    """A limit on the members' sum of the property `key`."""

    key: str
    operator: str
    limit: Decimal

    def holds(self, amount: Decimal) -> bool:
        """Whether a sum is within the limit."""
        return amount <= self.limit if self.operator == "<=" else amount >= self.limit

    def __str__(self) -> str:
        plain = self.key == self.key.strip() and not set(self.key) & set("<>=!")
        return f"{self.key if plain else f'`{self.key}`'}{self.operator}{written(self.limit)}"


def parse_total(source: str) -> Total:
    """Read `PROPERTY<=NUMBER` or `PROPERTY>=NUMBER`.

    >>> parse_total("price <= $1,200.50")
    Total(key='price', operator='<=', limit=Decimal('1200.5'))
    """
    found = _TOTAL.fullmatch(source.strip())
    limit = number_for(written_limit(source))
    if not found or limit is None or not limit.is_finite() or limit.adjusted() not in _EXPONENTS:
        raise InputError(
            f"Cannot read the total {brief(source)}. Write a property, <= or >=, and a number, "
            "as in --total 'price<=900'."
        )
    return Total(found["quoted"] or found["key"].strip(), found["operator"], limit)


def written_limit(source: str) -> str:
    """The limit of a total as it was typed, with any unit."""
    found = _TOTAL.fullmatch(source.strip())
    return found["limit"].strip() if found else ""


def is_amount(value: Any) -> bool:
    """Whether a stored value can be summed."""
    return type(value) in (int, float) and isfinite(value)


def decimal(value: float) -> Decimal:
    """The shortest decimal that reads back as `value`, which is what its file said."""
    return Decimal(repr(value))


def exact_sum(values: Iterable[float]) -> Decimal:
    """The sum of stored numbers, with no rounding."""
    return reduce(EXACT.add, map(decimal, values), Decimal(0))


def written(amount: Decimal) -> str:
    """Digits with no exponent and no trailing zeros."""
    return f"{amount.normalize(EXACT):f}"
