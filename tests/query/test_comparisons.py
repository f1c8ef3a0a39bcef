import re
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import seeded
from toss_neo import InputError
from toss_neo.query.comparisons import Value, alternatives, number_for, parse_comparison, shown
from toss_neo.results.sweep import varied
from toss_neo.text.kinds import Kind


@pytest.mark.parametrize(
    ("source", "key", "operator", "values"),
    [
        ("zone in north,south", "zone", "in", ["north", "south"]),
        ("zone  NOT IN (north, 'a, b')", "zone", "not in", ["north", "a, b"]),
        ("floor in[100,200]", "floor", "in", ["100", "200"]),
        ("site in 'a=b'", "site", "in", ["a=b"]),
        ("`made in` in peru", "made in", "in", ["peru"]),
        ("time in service>=5", "time in service", ">=", ["5"]),
        ("built in = 2020", "built in", "=", ["2020"]),
        ("note=rock and roll in paris, tx", "note", "=", ["rock and roll in paris, tx"]),
    ],
)
def test_the_word_in_is_an_operator_only_where_no_sign_is(source, key, operator, values):
    read = parse_comparison(source)
    assert (read.key, read.operator, [one.text for one in read.values]) == (key, operator, values)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("zone in", "Cannot read"),
        ("zone in ()", "Cannot read"),
        ("zone in a,,b", "Cannot read"),
        ("zone in a and floor=2", "more than one comparison"),
        ("zone in a,b and floor=2", "more than one comparison"),
        ("zone in a and role in b", "more than one comparison"),
        ("end is null and floor=2", "more than one comparison"),
        ("floor=2 and not :Retired", "more than one comparison"),
        (":Sensor and :Solar", "more than one comparison"),
        ("not :", "Cannot read"),
        ("a=1" + " or a=1" * 100, "at most 100 alternatives"),
        ("price in $1,200,$600", "each comma ends a value"),
    ],
)
def test_a_list_that_cannot_be_read_is_refused(source, message):
    with pytest.raises(InputError, match=message):
        alternatives(source)


PIECES = [*"0129.,-+:/ eT$€%()'Z", "km", "Jan", "pm", "2024", "9999-12-31", "0001-01-01", "23:59"]


@seeded(2000)
@given(
    st.lists(st.sampled_from(PIECES), max_size=8).map("".join) | st.text(max_size=12),
    st.sampled_from([None, "money:€:,", "unit:m", "percent", "date:mdy"]),
)
def test_any_value_is_read_without_an_error_and_a_number_shows_as_itself(text, kind):
    value = Value(text)
    assert len(value.whens(Kind.parse(kind), datetime.now(UTC))) <= 3
    number = number_for(text, kind)
    if number is not None and abs(number.adjusted()) < 9 and len(re.findall(r"\d", text)) < 9:
        assert value.number(Kind.parse(kind)) == float(number) or text != text.strip()
        if kind != "money:€:,":  # Numbers are shown with a decimal point, whatever the file had.
            assert number_for(shown(number, kind), kind) == number


@pytest.mark.parametrize(
    ("source", "read"),
    [
        ("end IS NULL or end>now", [("end", "is null"), ("end", ">", "now")]),
        ("time in service is not null", [("time in service", "is not null")]),
        (":Gateway OR not :`a ``in b`", [("Gateway", ":"), ("a `in b", "not :")]),
        ("genre=rock or roll or year>3", [("genre", "=", "rock or roll"), ("year", ">", "3")]),
        ("this or that=3", [("this or that", "=", "3")]),
        ("who=O'Brien or note='a or b=c'", [("who", "=", "O'Brien"), ("note", "=", "a or b=c")]),
        ("zone in a,b or role in c", [("zone", "in", "a", "b"), ("role", "in", "c")]),
        ("note=it is null", [("note", "=", "it is null")]),
        (":LABEL=x", [(":LABEL", "=", "x")]),
    ],
)
def test_or_joins_only_whole_comparisons(source, read):
    found = alternatives(source)
    assert [(one.key, one.operator, *(v.text for v in one.values)) for one in found] == read


def test_a_sweep_moves_a_limit_that_stands_beside_an_or():
    given = {"link_where": ["tq is null or tq>=0.5", "type=wifi"]}
    assert varied(given, "link_where:tq", 0.8) == {
        "link_where": ("tq is null or tq>=0.8", "type=wifi")
    }
    assert varied({"where": ["a>=1 or b=2", "a>=3"]}, "where:a", 4) == {
        "where": ("a>=1 or b=2", "a>=4")
    }
