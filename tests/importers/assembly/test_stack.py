"""A table may be given as several files."""

import pytest

from tests.importers.helpers import GRAPH, graph_of, refusal, silently, write
from toss_neo.importers import Nearest, read_tables


def files(tmp_path, *texts):
    paths = [tmp_path / f"part{number}.txt" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


@pytest.mark.parametrize(
    ("table", "texts"),
    [
        ("social", ["from,to\nd1,d2\n", "target;source\nd3;d2\n"]),
        ("social", ["d1 d2\n", '{"target": "d3", "source": "d2"}']),
        (
            "objects",
            [
                "id,name,elevation\nd1,Roof,1605.5\n",
                "Elevation;Device;Name\n12,25;d2;Yard\n7,5;d4;Idle\n",
                "id,name\nd3,Shed\n",
            ],
        ),
        (
            "accuracy",
            ["id,rain,snow\nd1,0.7576,1\n", "task,object,Accuracy (%)\nrain,d2,50\nsnow,d3,7\n"],
        ),
    ],
)
def test_each_file_is_read_in_its_own_form(tmp_path, table, texts):
    options = {table: files(tmp_path, *texts)}
    assert graph_of(silently(read_tables, write(tmp_path), **options)) == GRAPH


def test_logs_are_one_log(tmp_path):
    logs = files(tmp_path, "id,day,rain\na,1,3\nb,1,\n", "Date,Station,Rain\n2,a,0\n2,b,4\n")
    accuracy = graph_of(read_tables(reports=logs, partial=True))[2]
    assert accuracy == {("a", "rain"): 1.0, ("b", "rain"): 0.5}


def test_a_fault_names_its_own_file(tmp_path):
    social = files(tmp_path, "from,to\nd1,d2\n", "from,to\nd2,d3\nd2,d9\n")
    assert "line 3 of part1.txt: 'd9' is not in" in refusal(write(tmp_path), social=social)


def test_qualities_of_two_kinds_are_not_mixed(tmp_path):
    social = files(tmp_path, "from,to,lqi\nd1,d2,90\n", "from,to\nd2,d3\n")
    assert "and part1.txt does not" in refusal(write(tmp_path), social=social)


def test_groups_of_ids_in_neo4j_s_headers_stay_apart(tmp_path):
    sensors, hubs, social = files(
        tmp_path, ":ID(Sensor)\n1\n", ":ID(Hub)\n2\n", ":START_ID(Sensor),:END_ID(Hub)\n1,2\n"
    )
    options = {"objects": [sensors, hubs], "social": social, "partial": True}
    assert graph_of(silently(read_tables, **options))[1] == {("1", "2")}
    hubs.write_text(":ID(Hub)\n2\n1\n")
    tables = silently(read_tables, **options, id_space="Sensor")
    assert graph_of(tables)[:2] == ({"1": {}, "Hub:2": {}, "Hub:1": {}}, {("1", "Hub:2")})


def test_long_logs_in_other_words_are_one_log(tmp_path):
    logs = files(
        tmp_path, "site,utc,metric,value\na,1,rain,3\n", "site,utc,metric,value\nb,2,fog,1\n"
    )
    accuracy = graph_of(silently(read_tables, reports=logs, partial=True))[2]
    assert accuracy == {("a", "rain"): 0.5, ("b", "fog"): 0.5}


def test_further_columns_for_the_same_objects_are_joined(tmp_path):
    places = "id,x,y,price\na,0,0,5\nb,1,0,6\nc,3,0,\n"
    objects = files(tmp_path, places, "Device;Price;Rain\nb;6,0;0,5\nc;7;\na;;1\n")
    tables = silently(read_tables, objects=objects, links=Nearest(1), tasks=["rain"])
    assert tables.objects["price"].tolist() == [5, 6, 7]
    assert graph_of(tables)[1] == {("a", "b"), ("b", "c")}
    assert graph_of(tables)[2] == {("a", "rain"): 1.0, ("b", "rain"): 0.5}


def test_objects_whose_files_disagree_are_not_joined(tmp_path):
    objects = files(tmp_path, "id,price\nd1,5\nd2,6\nd3,7\n", "id,price,owner\nd2,9,bo\nd1,,al\n")
    message = refusal(write(tmp_path), objects=objects)
    assert "has 1 fault" in message and "'d2' has other properties" in message
