"""What is exported imports to the same graph, and is inert in a spreadsheet."""

import csv
import datetime
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
import pytz
from neo4j.spatial import CartesianPoint, WGS84Point
from neo4j.time import Date, DateTime, Duration, Time

from tests.importers.helpers import ACCURACY, GRAPH, graph_of, refusal, silently, write
from toss_neo.errors import InputError
from toss_neo.importers import from_frames, read_tables, write_tables

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "'=1", "''=1", "\r"]
DENVER = pytz.timezone("America/Denver")


def round_trip(tables, folder):
    write_tables(tables, folder)
    again = silently(read_tables, folder)
    assert again.notes == {}
    return graph_of(again)


def with_values(values):
    ids = [f"d{number}" for number in range(len(values) + 1)]
    objects = pd.DataFrame({"id": ids, "Odd Name": pd.Series([*values, None], dtype=object)})
    return from_frames(objects=objects, exact=True)


def test_isolated_objects_and_tasks_with_no_edge_survive(tmp_path):
    tables = read_tables(write(tmp_path, accuracy=ACCURACY + "d1,=hail,0\n"))
    assert round_trip(tables, tmp_path / "out") == (*GRAPH[:3], {"rain", "snow", "=hail"})


def test_the_empty_graph(tmp_path):
    assert round_trip(from_frames(objects=pd.DataFrame()), tmp_path) == ({}, set(), {}, set())


@pytest.mark.parametrize(
    "values",
    [
        ["007", "12", "true", "nan", " padded ", "e\u0301", "a\r\nb", '"', "\0"],
        ["", "x"],
        [True, False],
        [2**63 - 1, -(2**63)],
        [0.1 + 0.2, 5e-324, -0.0, 1.0, float("inf")],
        [1, 1.0, "1", True, -5, "-5"],
        [[], [1, 2], ["=a", ""], [0.5, float("nan")], [True], b"\0\xff"],
        [Date(2003, 3, 1), Time(1, 2, 3, 456789123), Time(1, 2, tzinfo=pytz.FixedOffset(-90))],
        [DateTime(2003, 3, 1, 1, 2, 3, 4), DateTime(2003, 3, 1, tzinfo=pytz.FixedOffset(60))],
        [DENVER.localize(DateTime(2003, 7, 1, 12, 0, 0, 5)), [Date(1, 1, 1)]],
        [Duration(months=14, days=-3, seconds=5, nanoseconds=7), Duration(nanoseconds=-1)],
        [WGS84Point((-105.1, 39.7)), CartesianPoint((1.0, 2.0, 3.0))],
    ],
    ids=range(12),
)
def test_a_property_keeps_its_type_and_every_bit(tmp_path, values):
    objects = round_trip(with_values(values), tmp_path)[0]
    assert repr(list(objects.values())) == repr([{"Odd Name": value} for value in values] + [{}])


def test_pythons_own_times_come_back_as_the_same_moments(tmp_path):
    second_time_round = datetime.datetime(2003, 10, 26, 1, 30, fold=1, tzinfo=ZoneInfo(DENVER.zone))
    objects = round_trip(with_values([second_time_round, datetime.timedelta(1, 2)]), tmp_path)[0]
    assert objects["d0"]["Odd Name"].to_native().isoformat() == "2003-10-26T01:30:00-07:00"
    assert objects["d1"]["Odd Name"] == Duration(days=1, seconds=2)


def test_no_cell_is_a_formula_and_all_come_back(tmp_path):
    tables = from_frames(
        objects=pd.DataFrame({"id": FORMULAS, "=name": FORMULAS}),
        social=pd.DataFrame({"source": FORMULAS[1:], "target": FORMULAS[:-1]}),
        accuracy=pd.DataFrame({"object": FORMULAS, "task": FORMULAS, "accuracy": 1 / 3}),
        exact=True,
    )
    assert round_trip(tables, tmp_path) == graph_of(tables)
    cells = []
    for path in tmp_path.glob("*.csv"):
        with path.open(newline="") as file:
            cells += [cell for row in csv.reader(file) for cell in row]
    assert "'@SUM(A1)" in cells
    assert not [cell for cell in cells if cell.lstrip(" ")[0] in "=+-@\t\r"]


def test_an_export_can_be_edited(tmp_path):
    write_tables(read_tables(write(tmp_path)), out := tmp_path / "out")
    lines = (out / "objects.csv").read_text().splitlines()
    edited = [lines[0] + ",floor", *(line + ",3" for line in lines[1:]), "", "d5,12,1,4"]
    (out / "objects.csv").write_text("\n".join(edited))
    assert graph_of(read_tables(out))[0]["d5"] == {"name": "12", "elevation": 1.0, "floor": 4}
    (out / "objects.csv").write_text("\n".join([*edited, "d6,x,high,1"]))
    assert "line 8: 'high' is not of the type float" in refusal(out)
    (out / "social.csv").write_text("source;target\n")
    assert "delete toss-export.json" in refusal(out)


@pytest.mark.parametrize(("text", "cause"), [("{", "damaged"), ('{"format": 2}', "newer toss-neo")])
def test_a_manifest_that_cannot_be_used(tmp_path, text, cause):
    (write(tmp_path) / "toss-export.json").write_text(text)
    assert cause in refusal(tmp_path)


def test_files_are_overwritten_only_when_asked(tmp_path):
    (tmp_path / "social.csv").write_text("mine")
    with pytest.raises(InputError, match=r"already holds social\.csv.*--overwrite"):
        write_tables(with_values([1]), tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    with pytest.raises(InputError, match="Cannot write to"):
        write_tables(with_values([1]), tmp_path / "social.csv" / "below")
    write_tables(with_values([1]), tmp_path, overwrite=True)
    assert len(read_tables(tmp_path).objects) == 2 and len(list(tmp_path.iterdir())) == 4
