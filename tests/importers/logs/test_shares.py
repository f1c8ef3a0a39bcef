"""Accuracy from logs, as loggers and public archives write them."""

import pytest

from tests.importers.helpers import graph_of, refusal, silently
from toss_neo.errors import TossWarning
from toss_neo.importers import Within, read_tables


@pytest.fixture
def log(tmp_path):
    def write(text):
        (tmp_path / "log.csv").write_text(text)
        return {"reports": tmp_path / "log.csv", "partial": True}

    return write


ROWS = "mill,1,heat,20,C\nmill,1,damp,55,%\nmill,2,heat,21,C\npier,2,damp,70,%\npier,1,heat,,C\n"
SHARES = {("mill", "heat"): 1, ("mill", "damp"): 0.5, ("pier", "damp"): 0.5}


@pytest.mark.parametrize(
    "header",
    ["station,day,parameter,value,unit", "site,ts,Metric,level,unit", "node,day,element,reading,u"],
)
def test_a_row_for_each_measurement(log, header):
    assert graph_of(silently(read_tables, **log(f"{header}\n{ROWS}")))[2] == SHARES


def test_a_long_log_in_unknown_words_is_told_by_its_rows(log):
    files = log(f"station,day,what,amount,unit\n{ROWS}")
    with pytest.warns(TossWarning, match="'what' was taken to name.*--column task="):
        assert graph_of(read_tables(**files))[2] == SHARES
    assert graph_of(silently(read_tables, **files, columns={"task": "what"}))[2] == SHARES


def test_tasks_are_chosen_among_the_measurements(log):
    files = log(f"station,day,parameter,value,unit\n{ROWS}")
    assert graph_of(read_tables(**files, tasks={"warmth": "heat"}))[2] == {("mill", "warmth"): 1}
    assert "measures 'wind'" in refusal(None, **files, tasks=["wind"])


@pytest.mark.parametrize("heading", ["id", "", "Unnamed: 0", "reading_id"])
def test_row_numbers_and_other_times_are_no_tasks(log, heading):
    rows = "7,a,1,2024-05-01 10:00,1\n9,a,2,2024-05-01 11:00,2\n12,b,1,2024-05-01 10:01,3\n"
    tables = silently(read_tables, **log(f"{heading},device,period,stored,bytes\n{rows}"))
    assert graph_of(tables)[2] == {("a", "bytes"): 1, ("b", "bytes"): 0.5}


def test_an_id_beside_a_site_numbers_the_rows(log):
    tables = silently(read_tables, **log("id,site,day,rain\n1,a,1,3\n2,a,2,4\n3,b,1,5\n"))
    assert graph_of(tables)[2] == {("a", "rain"): 1, ("b", "rain"): 0.5}


def test_a_date_and_a_time_name_one_period_together(log):
    rows = "a,2024-05-01,06:00,1\na,2024-05-02,06:00,2\nb,2024-05-01,06:00,3\n"
    tables = silently(read_tables, **log(f"sensor,date,time,rain\n{rows}"))
    assert graph_of(tables)[2] == {("a", "rain"): 1, ("b", "rain"): 0.5}


@pytest.mark.parametrize("mark", ["-9999", "-999.9", "9999.0", "-127"])
def test_a_number_that_stands_for_no_reading(log, mark):
    files = log(f"sensor,day,heat\nok,1,12.5\nok,2,{mark}\ndead,1,{mark}\ndead,2,{mark}\n")
    with pytest.warns(TossWarning, match=f"line 3: '{mark}' under 'heat' was read as no value"):
        assert graph_of(read_tables(**files))[2] == {("ok", "heat"): 0.5}
    assert graph_of(silently(read_tables, **files, missing=[mark]))[2] == {("ok", "heat"): 0.5}
    assert graph_of(silently(read_tables, **files, missing=["none"]))[2][("dead", "heat")] == 1


def test_such_a_number_is_judged_among_the_readings_of_its_own_task(log):
    rows = "a,1,hpa,1003\na,2,hpa,999.9\na,1,wind,3\na,2,wind,999.9\n"
    with pytest.warns(TossWarning, match="line 5"):
        tables = read_tables(**log(f"sensor,day,metric,value\n{rows}"))
    assert graph_of(tables)[2] == {("a", "hpa"): 1, ("a", "wind"): 0.5}


def test_a_position_that_wavers_is_no_task(log):
    rows = "a,1,,,1\na,2,50.5,7,2\na,3,10,7,3\na,4,50.5,7,4\n"
    rows += "a,5,0,0,1\na,6,0,0,1\na,7,0,0,1\nb,1,50.5,7.001,1\n"
    with pytest.warns(TossWarning, match="'a' gives several positions"):
        tables = read_tables(**log(f"sensor,day,lat,lon,rain\n{rows}"), links=Within(1))
    assert graph_of(tables)[1::2] == ({("a", "b")}, {"rain"})


def test_clocks_that_never_agree_are_pointed_out(log):
    rows = "".join(f"s{at % 2},{1000 + at},{at}\n" for at in range(40))
    with pytest.warns(TossWarning, match="hardly any two objects report at the same time"):
        read_tables(**log(f"sensor,time,rain\n{rows}"))


@pytest.mark.parametrize("mark", ["-1", "4095", "ERR"])
def test_other_values_that_may_be_no_reading_are_pointed_out(log, mark):
    files = log(
        f"sensor,day,wind\nok,1,3\nok,2,4\ndead,1,{mark}\ndead,2,{mark}\ncalm,1,0\ncalm,2,0\n"
    )
    with pytest.warns(TossWarning, match=f"line 4.*counted as a reading.*--missing {mark}"):
        assert len(read_tables(**files).accuracy) == 3
    assert len(silently(read_tables, **files, missing=[mark]).accuracy) == 2


def test_a_counter_is_no_task_whatever_it_is_called(log):
    tables = read_tables(**log("lfd,node,day,heat\n41,a,1,5\n42,a,2,6\n43,b,1,7\n"))
    assert graph_of(tables)[3] == {"heat"}


def test_a_measure_with_the_name_of_a_row_number_or_a_time_is_a_task(log):
    tables = read_tables(**log("node,date,NO,index\na,1,7,0.1\na,2,3,0.2\nb,1,9,0.3\n"))
    assert graph_of(tables)[3] == {"NO", "index"}


def test_the_fields_of_an_influxdb_export_are_its_tasks(tmp_path):
    rows = ["_time,_value,_field,_measurement,host", "1,400,co2,air,a", "2,410,co2,air,a"]
    (tmp_path / "log.csv").write_text("\n".join([*rows, "1,4,temp,air,b"]))
    accuracy = graph_of(read_tables(reports=tmp_path / "log.csv", partial=True))[2]
    assert accuracy == {("a", "co2"): 1.0, ("b", "temp"): 0.5}
