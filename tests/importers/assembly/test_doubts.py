"""Ids and numbers that are valid, but may not mean what they seem to."""

import pytest

from tests.importers.helpers import graph_of, refusal, silently, write
from toss_neo.errors import TossWarning
from toss_neo.importers import read_tables

ACCURACY = "object,task,accuracy\n7,t,0.5\nann,t,1\n"


@pytest.mark.parametrize("link", ["7.0,ann", "007,ann", "7,Ann"])
def test_two_spellings_of_an_id(tmp_path, link):
    write(tmp_path, objects=None, social=f"source,target\n{link}\n", accuracy=ACCURACY)
    with pytest.warns(TossWarning, match="are two objects.*--loose-ids"):
        assert len(read_tables(tmp_path).objects) == 3
    assert len(silently(read_tables, tmp_path, loose_ids=True).objects) == 2
    (tmp_path / "objects.csv").write_text("id\n7\nann\n")
    assert "use --loose-ids" in refusal(tmp_path)
    assert graph_of(silently(read_tables, tmp_path, loose_ids=True))[1] == {("7", "ann")}


def test_spellings_that_the_objects_table_lists_are_meant(tmp_path):
    write(tmp_path, objects="id\n7\n07\nann\n", social="source,target\n7,07\n", accuracy=ACCURACY)
    assert len(silently(read_tables, tmp_path).objects) == 3


def test_declared_id_spaces_stay_apart(tmp_path):
    social = ":START_ID(Meter),:END_ID(Hub)\n7,7\n8,7\n"
    write(tmp_path, objects=None, social=social, accuracy="object,task,accuracy\n7,t,1\n")
    with pytest.warns(TossWarning, match="both a Meter and a Hub.*--id-space"):
        assert graph_of(read_tables(tmp_path))[1] == {("7", "Hub:7"), ("8", "Hub:7")}
    found = graph_of(silently(read_tables, tmp_path, id_space="hub"))
    assert found[1] == {("7", "Meter:7"), ("7", "Meter:8")}
    assert "They name 'Meter', 'Hub'" in refusal(tmp_path, id_space="pump")


def test_id_spaces_that_share_no_id_change_nothing(tmp_path):
    write(tmp_path, objects=None, social=":START_ID(A),:END_ID(B)\n7,ann\n", accuracy=ACCURACY)
    assert graph_of(silently(read_tables, tmp_path))[1] == {("7", "ann")}


def test_headings_that_name_two_kinds_of_object(tmp_path):
    write(tmp_path, objects=None, social="sensor_id,gateway_id\n7,8\n8,7\n", accuracy=ACCURACY)
    columns = {"source": "sensor_id", "target": "gateway_id"}
    with pytest.warns(TossWarning, match="taken for one object.*--id-space sensor"):
        read_tables(tmp_path, columns=columns)
    found = graph_of(silently(read_tables, tmp_path, columns=columns, id_space="sensor"))
    assert found[1] == {("7", "gateway:8"), ("8", "gateway:7")}


def test_columns_that_name_the_kind_of_each_end(tmp_path):
    social = "from,to,from_type,to_type\n7,7,meter,hub\n7,8,hub,hub\n"
    write(tmp_path, objects=None, social=social, accuracy=ACCURACY)
    with pytest.warns(TossWarning, match="both a meter and a hub.*--id-space meter"):
        read_tables(tmp_path)
    found = graph_of(silently(read_tables, tmp_path, id_space="meter"))
    assert found[1] == {("7", "hub:7"), ("hub:7", "hub:8")}


def test_a_property_that_stands_for_no_value(tmp_path):
    objects = "id,height,price\n7,-999.9,999\nann,2100,450\n"
    write(tmp_path, objects=objects, social="source,target\n7,ann\n", accuracy=ACCURACY)
    with pytest.warns(TossWarning, match="--missing -999.9") as caught:
        read_tables(tmp_path)
    assert len(caught) == 1
    assert graph_of(silently(read_tables, tmp_path, missing="-999.9"))[0]["7"] == {"price": 999}
    assert graph_of(silently(read_tables, tmp_path, missing="none"))[0]["7"]["height"] == -999.9


def test_a_network_with_no_accuracies_says_how_to_get_a_task(tmp_path):
    write(tmp_path, objects="id,seen,lat,up\nd1,1700000000,1,true\nd2,,,\nd3,,,\n", accuracy=None)
    with pytest.warns(TossWarning, match="--task-for-all.*--task NAME for a property such as 'up'"):
        assert not len(read_tables(tmp_path).tasks)
    found = graph_of(silently(read_tables, tmp_path, task_for_all="relay"))
    assert found[2] == {(name, "relay"): 1 for name in ("d1", "d2", "d3")}


def test_a_decimal_id_in_rows_to_be_merged(tmp_path):
    write(tmp_path, objects="id,floor\n7.0,1\n", social=None, accuracy=None)
    with pytest.warns(TossWarning, match="not the same as a stored '7'"):
        read_tables(tmp_path, partial=True)
    assert silently(read_tables, tmp_path, partial=True, loose_ids=True).objects["id"][0] == "7"
