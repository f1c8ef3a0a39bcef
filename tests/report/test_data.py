import json
from datetime import date

import pandas as pd

from toss_neo import Member, Query, Result
from toss_neo.importers import from_frames
from toss_neo.report.json import dumps
from toss_neo.report.members import member_columns
from toss_neo.report.rows import to_csv


def result(tasks, *members):
    status = "optimal" if members else "infeasible"
    return Result(query=Query(tasks=tasks, size=2), method="auto", status=status, members=members)


def test_the_frame_has_a_column_for_each_task_whatever_it_is_called():
    member = Member(id="007", accuracy={"name": 0.5}, alpha=0.5, properties={"NAME": "roof"})
    frame = result(["name", "b"], member).to_frame()
    assert list(frame.columns) == ["id", "name", "alpha", "task:name", "b"]
    assert frame.iloc[0, :4].tolist() == ["007", "roof", 0.5, 0.5]
    assert frame["b"].isna().all()


def test_no_group_is_an_empty_frame_with_the_same_columns():
    frame = result(["a"]).to_frame()
    assert (len(frame), list(frame.columns)) == (0, ["id", "name", "alpha", "a"])


def test_json_is_strict_whatever_the_properties():
    member = Member(id=7, properties={"v": float("nan"), "since": [date(2020, 1, 2)]})
    (found,) = json.loads(dumps(result(["a"], member).to_dict()))["members"]
    assert found["properties"] == {"v": None, "since": ["2020-01-02"]}


def test_csv_guards_text_and_leaves_numbers():
    assert to_csv(["=a", "b"], [[-1.5, "x\r=y"]]) == '\'=a,b\n-1.5,"x\r=y"\n'


def test_the_drivers_types_do_not_reach_a_result(stations, database):
    database.write(
        "MATCH (o:SIoTObject) SET o.since = date('2020-01-02'), o.period = duration('PT1H'), "
        "o.at = point({longitude: 1, latitude: 2})"
    )
    properties = stations.find("rainfall", size=2).members[0].properties
    assert properties["since"] == date(2020, 1, 2)
    assert properties["period"] == "PT1H"
    assert properties["at"] == {"longitude": 1, "latitude": 2}


def test_only_sums_that_mean_something_stand_under_the_table(graph):
    columns = {"x": [0, 1], "y": 0, "year": 2020, "price": 5, "hire": "$7", "rent": "3%", "kg": 2}
    objects = pd.DataFrame({"id": ["a", "b"], **columns})
    accuracy = pd.DataFrame({"object": ["a", "b"], "task": "smoke", "accuracy": [0.9, 0.8]})
    social = pd.DataFrame({"source": ["a"], "target": ["b"]})
    graph.load(from_frames(social=social, accuracy=accuracy, objects=objects))

    def totals(**options):
        found = graph.find("smoke", size=2, show=list(columns), total="kg<=9", **options)
        assert "x" not in found.property_totals
        return {column.title: column.total for column in member_columns(found)[1:] if column.total}

    sums = {"kg": "4", "price": "10", "hire": "14"}
    assert totals() == {"smoke": "1.7", "alpha": "1.7", **sums}
    assert totals(score="any") == {"smoke": "0.98", **sums}
    assert totals(sites=[[0, 0], [9, 9]], range=2) == {"smoke": "50%", **sums}
