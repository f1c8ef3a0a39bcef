"""Tables of any known headings and telling cells end in a valid graph or in an `InputError`."""

from contextlib import suppress

import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from tests.importers.helpers import graph_of, quietly
from tests.importers.test_fuzz import fuzz
from toss_neo.cli.imports.report import full
from toss_neo.errors import InputError
from toss_neo.importers import Within, from_frames, read_tables
from toss_neo.report.json import dumps

HEADINGS = "id name team skill skills skill1 level accuracy a b Total # date time lat lon type"
HEADINGS += " parameter value site :ID(A) :START_ID(B) :END_ID(A)"
CELLS = ["", "0", "1", "2", "2.0", "0.5", "50%", "-9999", "x", "no", "✓", "n/a", "Average", "Max"]
CELLS += ["p", "q", "p, q", "p: 2", "[]", "{", "2024-01-01"]
VALUES = [None, 1, 0.5, True, float("inf"), [], ["p"], [["p"]], {"p": 1}, b"\xff", "\ud800"]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "scale": st.just(5),
        "tasks": st.sampled_from([["1"], ["2"], {"t": "2", "u": "2"}]),
        "columns": st.sampled_from([{"task": 2}, {"value": 1}, {"object": 1, "time": 2}]),
        "missing": st.sampled_from(["none", "1"]),
        "loose_ids": st.just(True),
        "task_for_all": st.just("p"),
        "unknown": st.sampled_from(["add", "drop"]),
    },
)


@st.composite
def tables(draw, cells):
    found = {}
    names = st.sampled_from(["objects", "social", "accuracy", "reports"])
    for table in draw(st.lists(names, min_size=1, max_size=2, unique=True)):
        first = {"reports": ["node", "day"], "social": ["from", "to"]}.get(table, [])
        headings = first + draw(
            st.lists(st.sampled_from(HEADINGS.split()), min_size=1, max_size=4, unique=True)
        )
        row = st.tuples(*[st.sampled_from(cells)] * len(headings))
        found[table] = pd.DataFrame(draw(st.lists(row, max_size=4)), columns=headings, dtype=object)
    return found


def survives(read, **arguments):
    with suppress(InputError):
        found = quietly(read, **arguments)
        assert len(graph_of(found)[0]) >= found.report.shape.largest_component
        assert dumps(found.report.to_dict()) and list(full(found.report))


@fuzz
@given(frames=tables(CELLS), options=OPTIONS)
def test_files(tmp_path, frames, options):
    for table, frame in frames.items():
        frame.to_csv(tmp_path / table, index=False)
    survives(read_tables, **{table: tmp_path / table for table in frames}, **options)


@fuzz
@given(
    frames=tables(CELLS + VALUES), options=OPTIONS, links=st.sampled_from([None, None, Within(1)])
)
def test_frames(frames, options, links):
    survives(from_frames, **frames, **options, links=links)
