from decimal import Decimal

import pytest

from toss_neo.text.kinds import Kind
from toss_neo.text.quantities import read_quantity, show_number


@pytest.mark.parametrize(
    ("text", "mark", "number", "kind"),
    [
        ("$1,200", ".", "1200", "money:$"),
        ("$.50", ".", "0.5", "money:$"),
        ("-$5.10", ".", "-5.1", "money:$"),
        ("$-5", ".", "-5", "money:$"),
        ("($5)", ".", "-5", "money:$"),
        ("R$ 3,50", ",", "3.5", "money:R$:,"),
        ("1\u00a0200,50\u00a0€", ",", "1200.5", "money:€:,"),
        ("CHF 1\u2019200", ".", "1200", "money:CHF"),
        ("Rs. 12,34,567", ".", "1234567", "money:Rs."),
        ("99 USD", ".", "99", "money:USD"),
        ("7 %", ".", "0.07", "percent"),
        ("\u221285 dBm", ".", "-85", "unit:dBm"),
        ("3.3V", ".", "3.3", "unit:V"),
        ("21.5°C", ".", "21.5", "unit:°C"),
        ("12 µg/m³", ".", "12", "unit:μg/m3"),
        ("40 seats", ".", "40", "unit:seats"),
        ("1,200", ".", "1200", ""),
    ],
)
def test_a_number_is_split_from_its_unit(text, mark, number, kind):
    quantity = read_quantity(text)
    assert (quantity.number(mark), str(quantity.kind(mark))) == (Decimal(number), kind)
    assert Kind.parse(kind) == quantity.kind(mark)


@pytest.mark.parametrize(
    "text",
    [
        "007",
        "4G",
        "12A",
        "1st",
        "v2",
        "10 Downing",
        "01 km",
        "1.2.3",
        "(1)",
        "2²",
        "$5 km",
        "$",
        "",
    ],
)
def test_codes_are_no_quantities(text):
    assert read_quantity(text) is None


def test_units_convert_exactly_or_not_at_all():
    assert read_quantity("1.1 km").number(unit="m") == 1100
    assert read_quantity("90 min").number(unit="h") == Decimal("1.5")
    assert read_quantity("5 km").number(unit="kg") is None
    assert read_quantity("€5").number(unit="$") is None


@pytest.mark.parametrize(
    ("number", "kind", "text"),
    [
        (-1200.5, "money:$", "-$1,200.50"),
        (30, "money:CHF", "30 CHF"),
        (0.285, "percent", "28.5%"),
        (1200, "unit:km", "1200 km"),
        (1700.0, None, "1700"),
        (float("inf"), None, "inf"),
    ],
)
def test_a_number_is_shown_with_its_unit(number, kind, text):
    assert show_number(number, Kind.parse(kind)) == text
