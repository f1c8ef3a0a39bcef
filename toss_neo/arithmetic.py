"""Exact sums of stored numbers, and the margin that any proof in floating point must add.

Stored numbers are summed as the decimals that they are written as, so that 0.1 + 0.2 is 0.3.

A sum or a product of floats is rounded to within one part in 2^53. So a result that went through
n such steps is off by at most about n parts in 2^53 of the sum of its terms' absolute values
(Higham, "Accuracy and Stability of Numerical Algorithms", 2002, section 3.1).
"""

from collections.abc import Iterable
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction
from functools import reduce
from math import ceil, floor, inf, isfinite, nextafter
from sys import float_info
from typing import Any

EXACT = Context(prec=MAX_PREC)

# Twice the error of one step. The second half covers the terms of higher order, and the rounding
# of the margin itself.
_STEP = float_info.epsilon


def margin(magnitude: float, steps: int) -> float:
    """More than the error of a result whose terms' absolute values add up to `magnitude`.

    No term may have gone through more than `steps` roundings, its conversion to a float included.

    >>> abs((0.1 + 0.2) - 0.3) < margin(0.1 + 0.2 + 0.3, 3)
    True
    """
    return magnitude * steps * _STEP


def plain_number(amount: Decimal | Fraction, *, side: int = 0) -> float:
    """An exact amount as JSON takes it: an integer where it is one, so 900 and not 900.0.

    With a `side` of 1 the number's digits are not below the amount, and with -1 not above it, so
    that a limit or a bound stays true.

    >>> plain_number(Decimal("1033.333333333333336"), side=1)
    1033.3333333333335
    """
    exact = Fraction(amount)
    if exact.denominator == 1 or abs(exact) >= float_info.max:
        return ceil(exact) if side > 0 else floor(exact) if side < 0 else round(exact)
    number = float(exact)
    short = side * (exact - Fraction(repr(number))) > 0
    return nextafter(number, side * inf) if short else number


def is_amount(value: Any) -> bool:
    """Whether a stored value can be summed."""
    return type(value) in (int, float) and isfinite(value)


def decimal(value: float) -> Decimal:
    """The shortest decimal that reads back as `value`, which is what its file said."""
    return Decimal(repr(value))


def exact_sum(values: Iterable[float]) -> Decimal:
    """The sum of stored numbers, with no rounding."""
    return reduce(EXACT.add, map(decimal, values), Decimal(0))


def as_integers(values: Iterable[float]) -> tuple[dict[float, int], int]:
    """Each distinct number as an exact integer, and how many decimal places those hold.

    >>> as_integers([0.5, 2]) == ({0.5: 5, 2: 20}, 1)
    True
    """
    amounts = {value: decimal(value).normalize(EXACT) for value in set(values)}
    places = max((-int(one.as_tuple().exponent) for one in amounts.values()), default=0)
    return {value: int(one.scaleb(places, EXACT)) for value, one in amounts.items()}, places


def written(amount: Decimal) -> str:
    """Digits with no exponent and no trailing zeros."""
    return f"{amount.normalize(EXACT):f}"
