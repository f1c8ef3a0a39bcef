"""Positions that are not what they seem, and the names under which positions are stored."""

import pytest

from tests.importers.helpers import graph_of, quietly, silently, write
from toss_neo.errors import TossWarning
from toss_neo.importers import Within, read_tables


def placed(folder, heading, *points):
    rows = "".join(f"d{at},{point}\n" for at, point in enumerate(points, start=1))
    return write(folder, objects=f"id,{heading}\n{rows}", social="source,target\n")


def test_devices_with_no_fix_are_not_linked(tmp_path):
    placed(tmp_path, "lat,lon", "47.1,8.1", "47.11,8.1", "0,0", "0,0", "0.0131,0.0131")
    with pytest.warns(TossWarning, match=r"line 4: a position at 0,0.*2 more.*--keep-zero"):
        assert graph_of(read_tables(tmp_path, links=Within(3)))[1] == {("d1", "d2")}
    assert len(silently(read_tables, tmp_path, links=Within(3), keep_zero=True).social) == 4


def test_a_network_that_lies_around_zero_is_believed(tmp_path):
    placed(tmp_path, "lat,lon", "0,0", "0,0.01", "0,0.5")
    assert graph_of(silently(read_tables, tmp_path, links=Within(2)))[1] == {("d1", "d2")}


def test_x_and_y_that_look_like_degrees_are_pointed_out(tmp_path):
    placed(tmp_path, "X,Y", "-71.06,42.36", "-71.06,42.37", "-71.06,42.9")
    with pytest.warns(TossWarning, match="--column longitude=X --column latitude=Y"):
        read_tables(tmp_path, links=Within(2))
    for roles, edges in (("longitude", "latitude"), 1), (("x", "y"), 3):
        columns = dict(zip(roles, "XY", strict=True))
        assert (
            len(silently(read_tables, tmp_path, links=Within(2), columns=columns).social) == edges
        )


def test_a_floor_plan_is_not_taken_for_degrees(tmp_path):
    placed(tmp_path, "x,y", "1.25,2.1", "30.5,24.75", "2.25,2.1")
    assert len(silently(read_tables, tmp_path, links=Within(2)).social) == 1


@pytest.mark.parametrize(
    ("heading", "columns", "names"),
    [
        ("Lat,Lng", {}, {"lat", "lng"}),
        ("Lat (deg),Lon (deg)", {}, {"lat_(deg)", "lon_(deg)", "latitude", "longitude"}),
        ("n,e", {"latitude": "n", "longitude": "e"}, {"n", "e", "latitude", "longitude"}),
    ],
)
def test_a_position_is_stored_under_names_that_a_search_knows(tmp_path, heading, columns, names):
    placed(tmp_path, heading, "47.5,8.5", "1,2", ",")
    objects = graph_of(quietly(read_tables, tmp_path, columns=columns))[0]
    assert (set(objects["d1"]), set(objects["d1"].values()), objects["d3"]) == (
        names,
        {47.5, 8.5},
        {},
    )


@pytest.mark.parametrize("links", [None, Within(2)])
def test_a_device_with_no_fix_is_stored_without_a_position(tmp_path, links):
    write(tmp_path, objects="Node,Lng,Lat\na,0.0,0\nb,8.5,50.5\n", social=None, accuracy=None)
    with pytest.warns(TossWarning, match="no GPS fix"):
        objects = graph_of(read_tables(tmp_path, links=links, partial=True))[0]
    assert objects == {"a": {}, "b": {"lng": 8.5, "lat": 50.5}}
    kept = silently(read_tables, tmp_path, links=links, partial=True, keep_zero=True)
    assert graph_of(kept)[0]["a"] == {"lng": 0, "lat": 0}
