"""Social edges from positions and from link quality, and accuracy from a log of reports."""

import math
import random
import tracemalloc
from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from tests.importers.helpers import graph_of, quietly, refusal, write
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import ClosestShare, LinkQuality, Nearest, Within, from_frames, read_tables


def haversine(one, other):
    (north, east), (north2, east2) = (map(math.radians, point) for point in (one, other))
    across = math.cos(north) * math.cos(north2) * math.sin((east2 - east) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(math.sin((north2 - north) / 2) ** 2 + across))


def linked(points, rule, axes=("x", "y")):
    objects = pd.DataFrame(
        [(name, *point) for name, point in points.items()], columns=["id", *axes]
    )
    return graph_of(from_frames(objects=objects, links=rule))[1]


@pytest.mark.parametrize(
    ("axes", "distance", "radius"), [(("x", "y"), math.dist, 40), (("Lat", "Lon"), haversine, 3000)]
)
def test_each_rule_agrees_with_comparing_all_pairs(axes, distance, radius):
    draw = random.Random(1)
    points = {f"p{n:03}": (draw.uniform(-90, 90), draw.uniform(-180, 180)) for n in range(150)}
    apart = {(a, b): distance(points[a], points[b]) for a, b in combinations(points, 2)}
    by_distance = sorted(apart, key=apart.get)
    assert linked(points, Within(radius), axes) == {e for e in apart if apart[e] <= radius}
    for share in (0.01, 0.5, 1):
        assert linked(points, ClosestShare(share), axes) == set(by_distance[: int(share * 11175)])
    nearest = {edge for name in points for edge in [e for e in by_distance if name in e][:3]}
    assert linked(points, Nearest(3), axes) == nearest
    assert linked(points, Within(1e9), axes) == linked(points, Nearest(999), axes) == set(apart)


def test_a_pair_at_exactly_the_distance_is_linked():
    assert linked({"a": (0.1, 0), "b": (0.4, 0), "c": (0.71, 0)}, Within(0.3)) == {("a", "b")}


@pytest.mark.parametrize("rule", [Nearest(2), ClosestShare(0.1)])
def test_ties_do_not_follow_the_order_of_the_rows(rule):
    grid = [(f"p{x}{y}", (x, y)) for x in range(8) for y in range(8)]
    assert linked(dict(grid), rule) == linked(dict(reversed(grid)), rule)


def test_objects_in_one_place():
    points = dict.fromkeys("abcde", (1, 1))
    assert len(linked(points, Within(0))) == 10
    assert len(linked(points, ClosestShare(0.5))) == 5
    assert {end for edge in linked(points, Nearest(1)) for end in edge} == set(points)


def test_a_hundred_thousand_devices_do_not_make_all_pairs():
    number = np.arange(100_000)
    objects = pd.DataFrame({"id": number, "x": number % 400 * 1.0, "y": number // 400 * 1.0})
    tracemalloc.start()
    tables = from_frames(objects=objects, links=Within(1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(tables.social) == 399 * 250 + 400 * 249
    assert peak < 200e6  # A single bit for each pair would be 625 MB.
    with pytest.raises(InputError, match="--closest would make 2,499,975,000 links"):
        from_frames(objects=objects, links=ClosestShare(0.5))


def test_positions_add_to_a_social_table_and_may_be_missing(tmp_path):
    write(tmp_path, objects="id,x,y\nd1,0,0\nd2,9,9\nd3,,\nd4,0,1\n")
    tables = read_tables(tmp_path, links=Within(1))
    assert graph_of(tables)[1] == {("d1", "d2"), ("d2", "d3"), ("d1", "d4")}
    assert tables.notes == {"objects with no position left unlinked": 1}


def test_bad_positions(tmp_path):
    write(tmp_path, social=None, objects="id,lat,lon\nd1,-105,39\nd2,north,1\nd3,1,1\n")
    message = refusal(tmp_path, links=Within(1))
    assert "line 2: the latitude -105.0 is outside -90 to 90" in message
    assert "line 3: 'north' is not a latitude" in message
    assert "--objects" in refusal(write(tmp_path, objects=None), links=Nearest(1))


def test_positions_with_no_header_are_numbered_by_the_user(tmp_path):
    write(tmp_path, social=None, objects="d1 0 0\nd2 3 4\nd3 9 9\n")
    assert "--column x=NAME" in refusal(tmp_path, links=Within(5))
    objects, social, *_ = graph_of(read_tables(tmp_path, links=Within(5), columns={"x": 2, "y": 3}))
    assert (objects["d2"], social) == ({"x": 3, "y": 4}, {("d1", "d2")})


@pytest.mark.parametrize(
    "make",
    [
        lambda: Within(-1),
        lambda: Within(math.nan),
        lambda: Nearest(0),
        lambda: ClosestShare(50),
        lambda: LinkQuality("good"),
    ],
)
def test_an_impossible_rule(make):
    with pytest.raises(InputError, match=r"^--"):
        make()


MEASURED = "d1 d2 0.9\nd2 d1 0.5\nd2 d3 0.9\nd3 d2 0.4\nd3 d4 0.8\nd1 d1 0.0\nd4 d1 0.0\n d9 d1 \n"


def test_both_directions_must_pass_unless_one_is_enough(tmp_path):
    write(tmp_path, social=MEASURED)
    with pytest.warns(TossWarning, match="line 8: fewer than 3 fields"):
        both = read_tables(tmp_path, links=LinkQuality(0.5))
    assert graph_of(both)[1] == {("d1", "d2")}
    assert sum(both.notes.values()) + len(both.social) == len(MEASURED.splitlines())
    either = quietly(read_tables, tmp_path, links=LinkQuality(0, one_way=True))
    assert graph_of(either)[1] == {("d1", "d2"), ("d2", "d3"), ("d3", "d4")}


def test_quality_may_be_negative_but_not_given_twice(tmp_path):
    measured = "from,to,RSSI\nd1,d2,-60\nd2,d1,-70\nd2,d3,-60\nd3,d2,-90\nd1,d2,-60\n"
    tables = read_tables(write(tmp_path, social=measured), links=LinkQuality(-70))
    assert graph_of(tables)[1] == {("d1", "d2")}
    message = refusal(write(tmp_path, social=measured + "d1,d2,-80\n"), links=LinkQuality(-70))
    assert "line 7: the quality is -80.0 here, but -60.0" in message


LOG = """STATION,NAME,DATE,PRCP,SNOW
s1,Roof,2003-03-01,0.00,1
s1,Roof,2003-03-02,0.2,
s1,Roof,2003-03-02,0.3,NA
s1,Roof,2003-03-03,0.1,
s2,Yard,2003-03-03,0.1,
"""


def test_accuracy_is_the_share_of_periods_with_a_report(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text(LOG)
    assert graph_of(read_tables(reports=log, partial=True)) == (
        {"s1": {"name": "Roof"}, "s2": {"name": "Yard"}},
        set(),
        {("s1", "PRCP"): 1.0, ("s1", "SNOW"): 0.3333, ("s2", "PRCP"): 0.3333},
        {"PRCP", "SNOW"},
    )
    named = read_tables(reports=log, tasks={"snowfall": "snow"}, partial=True)
    assert graph_of(named)[2] == {("s1", "snowfall"): 0.3333}
    log.write_text(LOG.replace("DATE", "WHEN"))
    assert "--column time=NAME" in refusal(None, reports=log, partial=True)
