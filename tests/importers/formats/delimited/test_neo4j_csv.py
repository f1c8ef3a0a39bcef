"""CSV with the headers of Neo4j's own importer."""

import datetime

import pytest

from tests.importers.helpers import graph_of, refusal, silently, write
from toss_neo.importers import read_tables

NODES = """since:date,serial:ID(Unit),ports:int[],code:string,n,old:IGNORE,:LABEL
2024-01-31,1,80;443,12,5,x,Pump;Spare
,2,,7,,y,
"""


@pytest.mark.parametrize("delimiter", [",", "|", "\t"])
def test_columns_have_their_declared_roles_and_types(tmp_path, delimiter):
    tables = {
        "objects": NODES,
        "social": ":START_ID(Unit),:TYPE,:END_ID(Unit)\n1,NEAR,2\n",
        "accuracy": ":END_ID(Task),:START_ID(Unit),weight:double\nrain,2,0.5\n",
    }
    write(tmp_path, **{name: text.replace(",", delimiter) for name, text in tables.items()})
    first = {"ports": [80, 443], "code": "12", "n": 5, "labels": ["Pump", "Spare"]}
    assert graph_of(silently(read_tables, tmp_path))[:3] == (
        {"1": {"since": datetime.date(2024, 1, 31), **first}, "2": {"code": "7"}},
        {("1", "2")},
        {("2", "rain"): 0.5},
    )


def test_a_point_is_a_position(tmp_path):
    text = ':ID,at:point{crs:WGS-84}\na,"{latitude:55.5, longitude:-3}"\n'
    objects = read_tables(
        objects=write(tmp_path, objects=text) / "objects.csv", partial=True
    ).objects
    assert objects[["latitude", "longitude"]].to_numpy().tolist() == [[55.5, -3]]


def test_a_value_of_another_type_is_a_fault(tmp_path):
    message = refusal(write(tmp_path, objects=NODES.replace("443", "web")))
    assert "line 2: '80;web' is no int, as 'ports' must be" in message


def test_a_heading_that_a_person_wrote_with_a_colon_is_no_such_header(tmp_path):
    path = write(tmp_path, objects="Device:ID;Height\na;1,5\n") / "objects.csv"
    assert graph_of(read_tables(objects=path, partial=True))[0] == {"a": {"height": 1.5}}


@pytest.mark.parametrize("start", ["sep=,\r\n", "\n", "```csv\n"])
def test_the_header_may_follow_a_mark_and_blank_rows_are_skipped(tmp_path, start):
    path = write(tmp_path, objects=f"{start}:ID,n:int\n  \na, 5\n") / "objects.csv"
    assert graph_of(read_tables(objects=path, partial=True))[0] == {"a": {"n": 5}}
