"""Positions in the spellings and coordinate systems that files use."""

import json

import pytest

from tests.importers.formats.workbooks import zipped
from tests.importers.helpers import doubt, graph_of, strictly
from toss_neo.importers import Within

NEAR = {"links": Within(3)}


def position(tables, name="a"):
    found = graph_of(tables)[0][name]
    return pytest.approx((found.get("latitude", found.get("lat")), found["longitude"]), abs=1e-4)


def features(crs=None, **geometries):
    found = [
        {"type": "Feature", "id": name, "properties": {}, "geometry": {"coordinates": points}}
        for name, points in geometries.items()
    ]
    named = {"crs": {"type": "name", "properties": {"name": f"urn:ogc:def:crs:EPSG::{crs}"}}}
    return {"type": "FeatureCollection", "features": found} | (named if crs else {})


@pytest.mark.parametrize(
    "text",
    [
        "id;lat;lon\na;33.5S;70.25W",
        "id;lat;lon\na;S 33,5;W 70,25",
        "id;lat;lon\na;33°30\u203200\u2033S;70°15\u203200\u2033W",
        "id;lat;lon\na;-33 30;70° 15' W",
        "id;Latitude (S);Longitude (°W)\na;33.5;70.25",
        "id;lat_south;lon_west\na;33.5;70.25",
        "id;Latitude (N);Longitude (W)\na;-33.5;-70.25",
        "id;lat;NS;lon;EW\na;33.5;S;70.25;W",
        "id;lat;lon\n;degrees_north;degrees_west\na;-33.5;70.25",
        "stop_id;stop_long_name;stop_lat;stop_lon\na;Hill;-33,5;-70,25",
        "siteID;decimalLatitude;decimalLongitude\na;-33.5;-70.25",
        "id;geom\na;POINT (-70.25 -33.5)",
        "id;WKT\na;POLYGON((-70.5 -34, -70 -34, -70 -33, -70.5 -34))",
    ],
)
def test_one_place(tmp_path, text):
    assert position(strictly(tmp_path, NEAR, objects=text)) == (-33.5, -70.25)


@pytest.mark.parametrize("latitude", ["33.5W", "33°70'N", "214.7"])
def test_no_latitude(tmp_path, latitude):
    objects = f"id;lat;lon\na;{latitude};1\nb;50.5;1\n"
    assert "line 2" in doubt(tmp_path, NEAR, objects=objects)
    assert (
        "lat"
        not in graph_of(strictly(tmp_path, NEAR | {"missing": [latitude]}, objects=objects))[0]["a"]
    )
    assert ("--missing" in doubt(tmp_path, NEAR, objects=objects)) == (latitude == "214.7")


@pytest.mark.parametrize("header", ["Lat (d m s);Lon (E/W)", "lat;Longitude (W negative)"])
def test_a_heading_that_names_no_hemisphere(tmp_path, header):
    assert position(strictly(tmp_path, NEAR, objects=f"id;{header}\na;50 30 0;8.25")) == (
        50.5,
        8.25,
    )


def test_a_pair_in_one_cell_needs_its_order(tmp_path):
    objects = 'id,location\na,"50.5, 8.25"\n'
    options = NEAR | {"columns": {"latitude": "location.1", "longitude": "location.2"}}
    assert position(strictly(tmp_path, options, objects=objects)) == (50.5, 8.25)


def test_the_register_says_whether_a_system_is_in_degrees(tmp_path):
    tables = strictly(
        tmp_path, NEAR, objects=json.dumps(features(6668, a=[140, 36], b=[140, 36.02]))
    )
    assert (position(tables), len(tables.social)) == ((36, 140), 1)
    grid = json.dumps(features(4647, a=[32500000, 5900000], b=[32500002, 5900000]))
    tables = strictly(tmp_path, NEAR, objects=grid)
    assert (list(tables.objects), len(tables.social)) == (["id", "x", "y"], 1)
    assert "is unknown" in doubt(tmp_path, objects=json.dumps(features(1, a=[0, 0])))


def test_a_projection_that_stretches_distances(tmp_path):
    objects = json.dumps(features(3857, a=[0, 8399738], b=[5000, 8399738], c=[20000, 8399738]))
    assert "2 times as long as it is" in doubt(tmp_path, NEAR, objects=objects)
    tables = strictly(tmp_path, NEAR | {"crs": "EPSG:3857"}, objects=objects)
    assert (position(tables), graph_of(tables)[1]) == ((60, 0), {("a", "b")})


def test_a_grid_in_a_table(tmp_path):
    tables = strictly(
        tmp_path, {"crs": "EPSG:32631"}, objects="id,easting,northing\na,500000,110530\n"
    )
    assert position(tables) == (1, 3)


def test_an_area_that_is_cut_at_the_antimeridian(tmp_path):
    west, east = [[179, 5], [180, 5], [180, 7]], [[-180, 5], [-177, 5], [-180, 7]]
    document = features(a=[[west], [east]], b=[[[-100, 0], [100, 0], [100, 2]]])
    options = {"columns": {"latitude": "latitude", "longitude": "longitude"}}
    tables = strictly(tmp_path, options, objects=json.dumps(document))
    assert (position(tables), position(tables, "b")) == ((6, -179), (1, 0))


def test_properties_that_give_another_position(tmp_path):
    document = features(a=[8, 50])
    document["features"][0]["properties"] = {"latitude": 51.0, "longitude": 9.0}
    tables = strictly(tmp_path, objects=json.dumps(document))
    assert position(tables) == (50, 8) and graph_of(tables)[0]["a"]["other_latitude"] == 51
    options = {"columns": {"latitude": "latitude", "longitude": "longitude"}}
    tables = strictly(tmp_path, options, objects=json.dumps(document))
    assert graph_of(tables)[0] == {"a": {"latitude": 51, "longitude": 9}}


def test_a_sequence_of_features(tmp_path):
    text = "".join(
        f"\x1e{json.dumps(one)}\n" for one in features(a=[8, 50], b=[8, 50.01])["features"]
    )
    assert len(strictly(tmp_path, NEAR, objects=text).social) == 1


@pytest.mark.parametrize("save", [str, lambda text: zipped({"doc.kml": text, "files/pin.png": ""})])
def test_kml(tmp_path, save):
    mark = (
        "<Placemark><name>{}</name>{}<Point><coordinates> 8,{},0 </coordinates></Point></Placemark>"
    )
    data = '<ExtendedData><Data name="Height"><value>12</value></Data></ExtendedData>'
    marks = mark.format("a", data, 50) + mark.format("b", "", 50.01)
    tables = strictly(
        tmp_path, NEAR, objects=save(f'<kml xmlns="k"><Folder>{marks}</Folder></kml>')
    )
    assert graph_of(tables)[0]["a"] == {"height": 12, "latitude": 50, "longitude": 8}
    assert len(tables.social) == 1


def test_an_unknown_system_is_kept_as_a_plane(tmp_path):
    options = {"columns": {"x": "x", "y": "y"}}
    tables = strictly(tmp_path, options, objects=json.dumps(features(1, a=[3, 4])))
    assert graph_of(tables)[0] == {"a": {"x": 3, "y": 4}}
