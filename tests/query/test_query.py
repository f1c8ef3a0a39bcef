import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.graphs import seeded
from toss_neo import InputError
from toss_neo.query.comparisons import parse_comparison
from toss_neo.query.request import Request

PLAIN = {"tasks": ["a"], "size": 3}
anything = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(st.characters()),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=5,
)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": 0}, r"size \(p\) must be a whole number from 1 to 1,000, not 0"),
        ({"size": 3, "min_size": 4}, r"range as -p 3\.\.4"),
        ({"size": 1, "method": "rass"}, "cannot honour a size of 1"),
        ({"reach": "role=gateway"}, "need each other"),
        ({"relay_where": "role!=end", "survive": 0}, "cannot be combined with --survive"),
        ({"relay_where": "role!=end", "method": "hae"}, "cannot honour --relay-where"),
        ({"smallest": True, "cheapest": "price"}, "Give only one"),
        ({"overlap": 0}, "needs --top"),
        ({"include": "x", "down": "x"}, "both included and down"),
        ({"need": {"other": 1}}, "'other' has a need"),
        ({"total": "price<900"}, "as in --total 'price<=900'"),
        ({"near": (38.5, -121.5)}, "a latitude, a longitude and a distance"),
        ({"size": 1001}, "from 1 to 1,000"),
        ({"size": 2.5}, "whole number"),
        ({"size": True}, "whole number"),
        ({"size": None}, "needs a size"),
        ({"degree": 3}, "cannot have 3 neighbours"),
        ({"hops": 0}, "from 1 to 100"),
        ({"hops": 101}, "from 1 to 100"),
        ({"tau": 1.5}, "tau must be a number from 0 to 1"),
        ({"tau": float("nan")}, "tau must be"),
        ({"tasks": []}, "needs its tasks"),
        ({"tasks": range(100_001)}, "more than 100,000 demands"),
        ({"tasks": ["\ud800"]}, "not valid Unicode"),
        ({"cover": "false"}, "true or false"),
        ({"include": [1, 2, 3, 4]}, "do not fit"),
        ({"include": ["x"], "exclude": ["x"]}, "both included and excluded"),
        ({"weights": {"b": 2}}, "not among the query's tasks"),
        ({"weights": {"a": -1}}, "weight of 'a'"),
        ({"where": ["high"]}, "Cannot read the comparison"),
        ({"where": ["a=>1"]}, "Cannot read the comparison"),
        ({"where": ["a>1 and b<2"]}, "more than one comparison"),
        ({"top": 0}, "top must be"),
        ({"time_limit": 0}, "time limit"),
        ({"method": "best"}, "method takes one of"),
        ({"without": ["ap"]}, "auto has no strategy 'ap'"),
        ({"hopps": 2}, "Did you mean 'hops'"),
    ],
)
def test_an_impossible_value_gets_one_line(options, message):
    with pytest.raises(InputError, match=message) as refusal:
        Request.read(PLAIN | options)
    assert "\n" not in str(refusal.value)


def test_values_from_data_frames_are_taken():
    query = Request.read(
        {
            "tasks": pd.Series(["a", "b", "a"]),
            "size": np.float64(3),
            "hops": np.int32(2),
            "cover": np.True_,
            "among": np.array([7, 8]),
        }
    )
    assert query.query.to_dict() == {
        "tasks": ["a", "b"],
        "p": 3,
        "h": 2,
        "tau": 0,
        "cover": True,
        "among": ["7", "8"],
    }


@seeded(1500)
@given(st.dictionaries(st.sampled_from(sorted(Request.definitions())), anything, max_size=2))
def test_any_options_are_taken_or_refused_cleanly(options):
    try:
        query = Request.read(PLAIN | options)
    except InputError:
        return
    assert query.degree < query.size


@seeded(1500)
@given(st.text("ab <>=!`'\"01.e-in,", max_size=12) | st.text())
def test_any_comparison_is_parsed_or_refused_cleanly(text):
    try:
        key, operator, values = parse_comparison(text)
    except InputError:
        return
    assert key and key in text.replace("``", "`") + text
    assert bool(values) == (operator in ("=", "!=", "<", "<=", ">", ">=", "in", "not in"))
    assert all(value.text in text for value in values)
