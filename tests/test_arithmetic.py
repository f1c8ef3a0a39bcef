from decimal import Decimal
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import seeded
from toss_neo.arithmetic import exact_sum, margin, plain_number

WILD = st.floats(-1e18, 1e18).filter(lambda number: not number or abs(number) > 1e-18)


@seeded(300)
@given(st.lists(st.tuples(WILD, WILD), min_size=1, max_size=30))
def test_the_margin_covers_a_sum_of_products(pairs):
    error = Fraction(sum(a * b for a, b in pairs)) - sum(
        Fraction(a) * Fraction(b) for a, b in pairs
    )
    assert abs(error) <= margin(sum(abs(a * b) for a, b in pairs), len(pairs))


@seeded(300)
@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), max_size=4))
def test_a_bound_is_rounded_to_its_own_side(numbers):
    amount = exact_sum(numbers)
    below, nearest, above = (Decimal(str(plain_number(amount, side=s))) for s in (-1, 0, 1))
    assert below <= amount <= above
    assert nearest in (below, above)
