"""Read a limit on a property's sum over a group, such as `price<=900`."""

import re
from decimal import Decimal
from reprlib import repr as brief
from typing import NamedTuple

from toss_neo.arithmetic import written
from toss_neo.errors import InputError
from toss_neo.query.comparisons import number_for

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
