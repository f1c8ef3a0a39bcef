"""GeoJSON, against RFC 7946 and as GDAL reads it."""

from collections import Counter
from dataclasses import replace
from itertools import product

import pyogrio
import pytest
import shapely

from toss_neo import InputError, Member, Query, Result
from toss_neo.demo import priced_frames
from toss_neo.importers import from_frames
from toss_neo.positions import Axes

GLOBE = Axes(("lat", "lon"), geographic=True)


def at(name, north=None, east=None, **columns):
    return Member(id=name, properties={"lat": north, "lon": east, **columns})


def plan(*members, routes=(), **options):
    query = Query(tasks="smoke", size=len(members), hops=3, **options)
    return Result(query=query, method="auto", status="optimal", members=members, routes=routes)


def parts(result, part):
    return [one for one in result.to_geojson()["features"] if one["properties"]["part"] == part]


def area_of(**options):
    """The one area of a plan, after checking what the RFC asks of its rings."""
    (feature,) = parts(plan(at("a", 0, 0), **options), "area")
    shape = shapely.geometry.shape(feature["geometry"])
    assert shape.is_valid
    assert shapely.box(-180, -90, 180, 90).covers(shape)
    for polygon in shapely.get_parts(shape):
        assert polygon.exterior.is_ccw
        assert not any(hole.is_ccw for hole in polygon.interiors)
    return shape


@pytest.mark.parametrize(
    "centre", [(33, -117), (-17, 179.9), (10, -180), (5, 200), (89.5, 30), (90, 0), (-80, 170)]
)
@pytest.mark.parametrize("km", [40, 1111.95, 9_000, 15_000, 30_000])
def test_a_circle_holds_what_is_within_its_radius_anywhere_on_the_globe(centre, km):
    disc = area_of(near=(*centre, km))
    close = product((centre[0] - 0.3, centre[0] + 0.2), (centre[1] - 0.5, centre[1] + 0.3))
    for north, east in (*product(range(-89, 90, 11), range(-179, 180, 23)), *close):
        distance = GLOBE.distance(centre, (north, east))
        if abs(north) < 90 and abs(distance / km - 1) > 0.01:
            assert shapely.intersects_xy(disc, (east + 180) % 360 - 180, north) == (distance < km)


def test_a_polygon_is_cut_at_the_antimeridian_and_keeps_its_hole():
    border = [[178, -18], [178, -16], [183, -16], [183, -18]]
    hole = [[181, -17.5], [182, -17.5], [182, -16.5], [181, -16.5]]
    area = area_of(sites=[{"type": "Polygon", "coordinates": [border, hole]}], range=5)
    assert sorted((one.bounds, one.area) for one in area.geoms) == [
        ((-180, -18, -177, -16), 5),
        ((178, -18, 180, -16), 4),
    ]
    crossed = {"type": "Polygon", "coordinates": [[[0, 0], [2, 2], [2, 0], [0, 2]]]}
    assert area_of(sites=[crossed], range=5).area == 2


def test_a_route_is_cut_at_the_antimeridian_and_where_a_position_is_lacking():
    a, b, c = at("a", 10, 179), at("b", 12, 181), at("c", 12, -178)
    result = plan(a, c, routes=((a, b, c), (c, b, at("lost"), a), (a, at("twin", 10, 179))))
    assert [one["geometry"] for one in parts(result, "route")] == [
        {
            "type": "MultiLineString",
            "coordinates": [[[179, 10], [180, 11]], [[-180, 11], [-179, 12], [-178, 12]]],
        },
        {"type": "LineString", "coordinates": [[-178, 12], [-179, 12]]},
        None,
    ]
    assert parts(result, "route")[1]["properties"]["through"] == "b, lost"
    relays = {one["properties"]["id"]: one["geometry"] for one in parts(result, "relay")}
    assert (relays["b"]["coordinates"], relays["lost"]) == ([-179, 12], None)


def test_a_tables_columns_are_all_kept_whatever_they_are_called():
    (member,) = parts(plan(at("a", 1, 2, part="mast", ID=7, Label="roof")), "member")
    assert member["properties"].items() >= {("part", "member"), ("id", "a"), ("Label", "roof")}
    assert [member["properties"][key] for key in ("property:part", "property:ID")] == ["mast", 7]
    assert member["properties"]["plan:label"] == "1"


def test_without_degrees_the_error_says_so():
    with pytest.raises(InputError, match="no member has one"):
        plan(at("a")).to_geojson()
    with pytest.raises(InputError, match="x and y on a plane"):
        plan(Member(id="a", properties={"x": 1, "y": 2})).to_geojson()
    assert replace(plan(at("a")), members=()).to_geojson()["features"] == []


def test_gdal_reads_what_the_commands_write(graph, toss, tmp_path):
    graph.load(from_frames(**priced_frames()))
    question = "rainfall -p 5 --hops 2 --area 39.6,-105.2,25 --range 10 --near 39.6,-105.2,30"
    reach = "--reach uplink=true --reach-hops 2 --save watch --format geojson"
    ran = toss("find", *question.split(), *reach.split())
    features, result = ran.json()["features"], graph.show_group("watch")
    counts = Counter(one["properties"]["part"] for one in features)
    assert counts.keys() == {"member", "relay", "gateway", "site", "route", "area"}
    assert (counts["member"], counts["area"], counts["site"]) == (5, 2, len(result.coverage.sites))
    points = {one["properties"].get("id"): one for one in features}
    for member in result.members:
        assert points[member.id]["properties"].items() >= member.properties.items()
        east, north = points[member.id]["geometry"]["coordinates"]
        assert (north, east) == (member.properties["latitude"], member.properties["longitude"])
    watched = sum(one["properties"].get("watched", 0) for one in features)
    assert watched / counts["site"] == pytest.approx(result.coverage.share)
    assert toss("groups", "show", "watch", "--format", "geojson").json() == result.to_geojson()
    lost = ("watch", "--down", result.members[0].id, "--format", "geojson")
    for command, code, labels in ("check", 1, "2345"), ("repair", 0, "23456"):
        ran = toss("groups", command, *lost)
        found = [one["properties"] for one in ran.json()["features"]]
        assert {one["label"] for one in found if one["part"] == "member"} == set(labels)
        assert ran.code == code

    result.to_geojson(tmp_path / "plan.geojson")
    layer, _, shapes, columns = pyogrio.raw.read(tmp_path / "plan.geojson")
    assert (layer["crs"], layer["fields"][0], Counter(columns[0])) == ("EPSG:4326", "part", counts)
    assert shapely.is_valid(shapely.from_wkb(shapes)).all()
