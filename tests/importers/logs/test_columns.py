"""Which columns of a log are objects, tasks and properties."""

import pytest

from tests.importers.helpers import doubt, graph_of, strictly


def test_a_dry_spell_is_a_reading_and_a_quality_flag_is_none(tmp_path):
    log = "station,date,height,rain,temp,temp_qc\na,1,5,0,9,V\na,2,5,0,8,S\nb,1,7,,9,V\nb,2,7,,,\n"
    tables = strictly(tmp_path, reports=log)
    assert graph_of(tables)[2] == {("a", "rain"): 1, ("a", "temp"): 1, ("b", "temp"): 0.5}
    assert tables.report.files[0].guesses[:2] == [
        "These columns were left out: 'temp_qc'.",
        "These columns became properties: 'height'.",
    ]


def test_another_column_that_stays_at_zero(tmp_path):
    log = "station,date,hail,temp\na,1,0,9\na,2,0,8\n"
    assert "'hail' never changes" in doubt(tmp_path, reports=log)
    assert len(strictly(tmp_path, {"tasks": ["hail", "temp"]}, reports=log).tasks) == 2


@pytest.mark.parametrize("day", ["2024-03-0{}T00:00:00.000Z", "0{}.03.2024 00:00"])
def test_the_history_of_a_smart_home(tmp_path, day):
    rows = [
        ("x", "unavailable", 1),
        ("x", "3.5", 2),
        ("y", "unknown", 1),
        ("z", "4", 1),
        ("z", "5", 2),
    ]
    log = "".join(f"sensor.{name},{state},{day.format(at)}\n" for name, state, at in rows)
    tables = strictly(tmp_path, reports="entity_id,state,last_changed\n" + log)
    assert graph_of(tables)[2] == {("sensor.x", "state"): 0.5, ("sensor.z", "state"): 1}


def test_a_column_for_each_object(tmp_path):
    rows = "\n2024-01-01,1.5,\n2024-01-02,1.5,2\n"
    tables = strictly(tmp_path, reports="date,n1,n2" + rows)
    assert graph_of(tables)[2] == {("n1", "reading"): 1, ("n2", "reading"): 0.5}
    for header in ("date,hall,loft", "date,temp,wind"):
        assert "--column object=none" in doubt(tmp_path, reports=header + rows)
    options = {"columns": {"object": "none"}, "tasks": ["heat"]}
    tables = strictly(tmp_path, options, reports="date,hall,loft" + rows)
    assert graph_of(tables)[2] == {("hall", "heat"): 1, ("loft", "heat"): 0.5}
