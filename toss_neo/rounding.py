"""How far floating-point arithmetic can be off. Every proof that rests on floats adds this margin.

A sum or a product of floats is rounded to within one part in 2^53. So a result that went through
n such steps is off by at most about n parts in 2^53 of the sum of its terms' absolute values
(Higham, "Accuracy and Stability of Numerical Algorithms", 2002, section 3.1).
"""

from decimal import Decimal
from fractions import Fraction
from math import ceil, floor, inf, nextafter
from sys import float_info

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
