"""Ids, properties and bad rows."""

import csv
import io

import pytest

from tests.importers.helpers import (
    ACCURACY,
    GRAPH,
    OBJECTS,
    SOCIAL,
    graph_of,
    quietly,
    refusal,
    silently,
    write,
)
from toss_neo.errors import TossWarning
from toss_neo.importers import read_tables

ODD_IDS = ["nan", "NA", "null", "None", "007", "7", "7.0", "1e3", "12345678901234567890", "True"]
ODD_IDS += [
    "传感器",
    "جهاز",
    'a "b"',
    "it's",
    "`x`",
    "a,b",
    "two\nlines",
    "'=1",
    "=1",
    "#1",
    "A",
    "a",
]


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def test_ids_stay_as_typed(tmp_path):
    write(
        tmp_path,
        objects=as_csv([["id"], *([name] for name in ODD_IDS)]),
        social=as_csv([["source", "target"], *([name, "7"] for name in ODD_IDS)]),
        accuracy=as_csv([["object", "task", "accuracy"], *([name, name, 1] for name in ODD_IDS)]),
    )
    objects, social, accuracy, _ = graph_of(quietly(read_tables, tmp_path))
    assert list(objects) == ODD_IDS
    assert len(social) == len(ODD_IDS) - 1
    assert set(accuracy) == {(name, name) for name in ODD_IDS}


@pytest.mark.parametrize("objects", [OBJECTS, None])
def test_trimming_is_never_silent(tmp_path, objects):
    write(tmp_path, objects=objects, social="source,target\nd1,d2\n d2,d3\n")
    with pytest.warns(TossWarning, match="line 3: the object ' d2' was read as 'd2'"):
        assert graph_of(read_tables(tmp_path))[1] == GRAPH[1]


@pytest.mark.parametrize(("one", "other"), [("d1", "d1 "), ("\u00e9", "e\u0301"), (" x", "x ")])
def test_objects_listed_apart_stay_apart(tmp_path, one, other):
    write(tmp_path, objects=f"id\n{one}\n{other}\n", social=f"source,target\n{one},{other}\n")
    with pytest.warns(TossWarning, match="They stay separate objects"):
        assert graph_of(read_tables(tmp_path, unknown="add"))[1] == {tuple(sorted([one, other]))}


@pytest.mark.parametrize(
    ("row", "warning"),
    [("d2,Rain,1", "both 'rain' and 'Rain'"), ("1.23457E+19,rain,1", "has lost digits")],
)
def test_a_suspect_id_is_kept_and_pointed_out(tmp_path, row, warning):
    write(tmp_path, objects=None, accuracy=f"{ACCURACY}{row}\n")
    with pytest.warns(TossWarning, match=warning):
        assert tuple(row.split(",")[:2]) in graph_of(read_tables(tmp_path))[2]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1", "", "-3"], [1, None, -3]),
        (["1", "2.5", "1e3"], [1.0, 2.5, 1000.0]),
        (["9007199254740993", "", "1"], [9007199254740993, None, 1]),
        (["NaN", "#N/A", "2"], [None, None, 2]),
        (["\u22121.5", "(2.5)", "1,234.5"], [-1.5, -2.5, 1234.5]),
        (["TRUE", "false", ""], [True, False, None]),
        (["007", "12", ""], ["007", "12", None]),
        (["12345678901234567890", "1", ""], ["12345678901234567890", "1", None]),
        (["+15550100123", "", ""], ["+15550100123", None, None]),
        (["NA", "DE", " FR "], ["NA", "DE", "FR"]),
        (["10²", "", ""], ["10²", None, None]),
    ],
)
def test_a_column_of_properties_gets_one_type(tmp_path, cells, values):
    write(tmp_path, objects=as_csv([["id", "p"], *zip(["d1", "d2", "d3"], cells, strict=True)]))
    found = [row.get("p") for row in graph_of(silently(read_tables, tmp_path))[0].values()]
    assert repr(found) == repr(values)


def test_a_word_among_numbers_is_pointed_out(tmp_path):
    write(tmp_path, objects=OBJECTS.replace("12.25", "about 12"))
    with pytest.warns(TossWarning, match="line 3: 'about 12' is not a number"):
        assert graph_of(read_tables(tmp_path))[0]["d1"]["elevation"] == "1605.5"


def test_property_names_are_made_easy_to_type(tmp_path):
    write(tmp_path, objects="Device,Wind Speed,firstSeen,ID,A,a\nd1,1,2,3,4,5\n")
    tables = quietly(read_tables, tmp_path, columns={"id": "Device"}, unknown="add")
    assert list(tables.objects) == ["id", "wind_speed", "firstSeen", "other_id", "A", "a"]


def test_faults_come_with_file_line_and_cause(tmp_path):
    write(
        tmp_path,
        objects=OBJECTS + 'd5,"two\nlines",1\nd1,Other,1\n,Nameless,1\n',
        social="Title\n\n" + SOCIAL + "\nd1,d9\nd1, \n",
        accuracy=ACCURACY + "d2,snow,-0.1\nd4,snow,high\nd4,rain,inf\nd1,rain,0.2\nd1,snow,0\n",
    )
    assert refusal(tmp_path).splitlines() == [
        "The data has 8 faults, so nothing was imported.",
        "  objects.csv, line 8: 'd1' has other properties in line 2",
        "  objects.csv, line 9: the object id is blank",
        "  social.csv, line 7: 'd9' is not in objects.csv",
        "  accuracy.csv, line 6: the accuracy '-0.1' is outside 0 to 1",
        "  accuracy.csv, line 7: the accuracy 'high' is not a number",
        "  accuracy.csv, line 8: the accuracy 'inf' is not a number",
        "  accuracy.csv, line 9: the accuracy is 0.2 here, but 0.7576 for the same pair in line 2",
        "  accuracy.csv, line 10: the accuracy is 0.0 here, but 1.0 for the same pair in line 3",
        "If an object has several readings, keep its latest with --column time=NAME. "
        "If the rows are different objects, name their ids with --column id=NAME.",
        "Add the missing objects with --unknown add, or drop their edges with --unknown drop.",
    ]


def test_many_faults_are_counted_and_a_few_shown(tmp_path):
    rows = "".join(f"d1,task{number},200\n" for number in range(1500))
    lines = refusal(write(tmp_path, accuracy=ACCURACY + rows)).splitlines()
    assert "1,500 faults" in lines[0] and lines[11:] == ["  and 1,490 more"]


def test_a_fault_in_a_matrix_names_line_and_task(tmp_path):
    message = refusal(write(tmp_path, accuracy="id,rain,snow\nd1,1,1\nd2,1,x\nd1,1,0.5\n"))
    assert "line 3: the 'snow' accuracy 'x' is not a number" in message
    assert "line 4: the accuracy is 0.5 here, but 1.0 for the same pair in line 2" in message


def test_an_id_too_long_to_index_is_a_fault(tmp_path):
    message = refusal(write(tmp_path, objects=OBJECTS + "x" * 1001 + ",,\n"))
    assert "line 6: the object id is over the limit of 1,000 characters" in message


def test_all_that_is_dropped_or_folded_is_counted(tmp_path):
    write(
        tmp_path,
        objects=OBJECTS + "d1,Roof,1605.5\n",
        social=SOCIAL + "d2,d1\nd1,d2\nd3,d3\n,\nd1,d9\n",
        accuracy=ACCURACY + "d1,snow,1.0\nd4,rain,0\nd4,snow,\nd9,rain,1\n",
    )
    tables = read_tables(tmp_path, unknown="drop")
    assert graph_of(tables) == GRAPH
    assert tables.notes == {
        "repeated objects folded": 1,
        "repeated or reversed social edges folded": 2,
        "self-loops dropped": 1,
        "empty rows skipped": 1,
        "social rows with an unknown object dropped": 1,
        "repeated accuracies folded": 1,
        "zero or blank accuracies dropped": 2,
        "accuracies of an unknown object dropped": 1,
    }


def test_unknown_objects_can_be_added(tmp_path):
    write(tmp_path, objects="id,floor\nd1,3\n")
    objects = graph_of(read_tables(tmp_path, unknown="add"))[0]
    assert repr(objects) == repr({"d1": {"floor": 3}, "d2": {}, "d3": {}})


def test_an_object_called_total_is_an_object(tmp_path):
    write(tmp_path, objects=OBJECTS + "Total,Pump,3\n")
    assert "Total" in graph_of(read_tables(tmp_path))[0]
