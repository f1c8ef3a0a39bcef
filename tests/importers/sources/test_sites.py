"""The file of `--sites`."""

import json
import re

import pytest

from toss_neo import InputError
from toss_neo.importers import read_sites
from toss_neo.query.sites import Site, places_in, sites_of

SQUARE = [[0, 50], [1, 50], [1, 51], [0, 51], [0, 50]]
HOLE = [[0.1, 50.1], [0.9, 50.1], [0.9, 50.9], [0.1, 50.9], [0.1, 50.1]]


def read(tmp_path, text, weight=None):
    (path := tmp_path / "sites").write_text(text)
    return places_in(read_sites(path, weight))


def test_a_table_is_read_as_an_import_reads_it(tmp_path):
    sites = read(tmp_path, "Village;Lat;Lon;People\nUp;50,5;8E;120\nDown;50,5;9W;80\n", "people")
    assert sites == (Site(50.5, 8, 120, "Up"), Site(50.5, -9, 80, "Down"))


def test_a_polygon_gets_a_grid_outside_its_holes(tmp_path):
    feature = {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [SQUARE, HOLE]}}
    (area,) = read(tmp_path, json.dumps({"type": "FeatureCollection", "features": [feature]}))
    rings = ", ".join(f"({', '.join(f'{x} {y}' for x, y in ring)})" for ring in (SQUARE, HOLE))
    assert read(tmp_path, f'shape,weight\n"POLYGON ({rings})",1\n') == (area,)
    grid = sites_of([area], None, None, geographic=True)
    assert 250 < len(grid) < 350
    assert all(0.4 <= max(abs(north - 50.5), abs(east - 0.5)) <= 0.5 for north, east, *_ in grid)


@pytest.mark.parametrize(
    ("text", "weight", "message"),
    [
        ("lat,lon\n-121.5,38.5\n", None, r"-121.5 is outside -90 to 90\s+Sites have columns"),
        ("name,lat,lon\na,1,2\nb,,\n", None, "line 3: the site has no position"),
        ("lat,lon,people\n1,2,3\n", "peeple", "mean 'people'"),
        ("lat,lon,people\n1,2,3\n3,4,many\n", "people", "line 3: the weight 'many'"),
        ("name,size\na,1\n", None, "has no positions"),
        ("lat,Use --crs\n1,2\n", None, r"no longitude column. It has 'lat', 'Use --crs'.\nSites"),
    ],
)
def test_a_fault_is_named(tmp_path, text, weight, message):
    with pytest.raises(InputError, match=message) as caught:
        read(tmp_path, text, weight)
    assert not re.search("imported|--column|--missing", str(caught.value))
