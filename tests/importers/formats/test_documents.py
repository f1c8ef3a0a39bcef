"""JSON as a table: nested fields, lists inside a document, and GeoJSON."""

import gzip
import json

import pandas as pd
import pytest

from tests.importers.helpers import graph_of, quietly, refusal, write
from toss_neo.errors import TossWarning
from toss_neo.importers import Within, read_tables
from toss_neo.importers.formats import encoding
from toss_neo.importers.formats.documents import records as nested
from toss_neo.limits import MAX_LINE_BYTES, MAX_NESTING


def read(tmp_path, document, table="objects", part="", **options):
    (tmp_path / "data").write_text(json.dumps(document))
    path = f"{tmp_path}/data{part}"
    return graph_of(quietly(read_tables, **{table: path}, partial=True, **options))


def feature(coordinates, kind="Point", **properties):
    geometry = coordinates and {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def collection(*features, **members):
    return {"type": "FeatureCollection", "features": features, **members}


@pytest.mark.parametrize(
    ("fields", "properties"),
    [
        ({"radio": {"band": {"ghz": 5}}}, {"radio_band_ghz": 5}),
        ({"gps": {"lat": 1.5, "lng": 2.5}}, {"latitude": 1.5, "longitude": 2.5}),
        ({"at": {"type": "Point", "coordinates": [2.5, 1.5]}}, {"latitude": 1.5, "longitude": 2.5}),
        ({"position": {"x": 1, "y": 2}}, {"x": 1, "y": 2}),
        ({"tilt": {"x": 1, "y": 2}}, {"tilt_x": 1, "tilt_y": 2}),
        (
            {"a": {"lat": 1, "lon": 2}, "b": {"lat": 3, "lon": 4}},
            {"a_lat": 1, "a_lon": 2, "b_lat": 3, "b_lon": 4},
        ),
        ({"properties": {"n": 1, "m": 2}, "n": 3}, {"properties_n": 1, "m": 2, "n": 3}),
        ({"ports": [{"n": 1}], "tags": ["a"]}, {"ports": '[{"n": 1}]', "tags": ["a"]}),
    ],
)
def test_nested_fields_become_properties(tmp_path, fields, properties):
    assert read(tmp_path, [{"id": "a", **fields}])[0] == {"a": properties}


def test_parquet_structs_are_nested_fields(tmp_path):
    places = [{"lat": 1.5, "lon": 2.5}, None]
    pd.DataFrame({"id": ["a", "b"], "gps": places}).to_parquet(tmp_path / "objects.parquet")
    objects = graph_of(quietly(read_tables, tmp_path, partial=True))[0]
    assert objects == {"a": {"latitude": 1.5, "longitude": 2.5}, "b": {}}


@pytest.mark.parametrize(
    "document",
    [
        {"a": {"rain": 0.5}, "b": {"snow": 1}},
        [{"id": "a", "skills": {"rain": 0.5}}, {"id": "b", "skills": {"snow": 1}}],
        [["a", "rain", 0.5], ["b", "snow", 1]],
        {"count": 2, "page": {"results": [{"id": "a", "rain": 0.5}, {"id": "b", "snow": 1}]}},
        {"nodes": [{"id": "z"}], "skills": [{"id": "a", "rain": 0.5}, {"id": "b", "snow": 1}]},
    ],
)
def test_the_shapes_of_a_table_in_a_document(tmp_path, document):
    assert read(tmp_path, document, "accuracy")[2] == {("a", "rain"): 0.5, ("b", "snow"): 1}


def test_the_user_chooses_among_several_lists(tmp_path):
    document = {"site": {"old": [{"id": "a"}], "new": [{"id": "b"}]}}
    assert read(tmp_path, document, part="#site.new")[0] == {"b": {}}
    message = refusal(write(tmp_path, objects=json.dumps(document)))
    assert "has the lists 'site.old', 'site.new'. Choose one with --objects" in message
    assert "no part called 'x'" in refusal(tmp_path, objects=f"{tmp_path}/data#x")


def test_geojson_puts_the_longitude_first(tmp_path):
    points = feature([10.0, 80.0, 5], id="a"), feature([10.5, 80.0], id="b"), feature(None, id="c")
    objects, social, *_ = read(tmp_path, collection(*points), links=Within(10))
    assert (objects["a"], objects["c"]) == ({"latitude": 80.0, "longitude": 10.0}, {})
    assert social == {("a", "b")}


@pytest.mark.parametrize(
    ("system", "axes"),
    [
        ("urn:ogc:def:crs:EPSG::27700", ["x", "y"]),
        ("urn:ogc:def:crs:EPSG::4326", ["longitude", "latitude"]),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", ["longitude", "latitude"]),
    ],
)
def test_geojson_in_a_named_system(tmp_path, system, axes):
    document = collection(feature([3, 4]) | {"id": 7}, crs={"properties": {"name": system}})
    assert read(tmp_path, document)[0] == {"7": dict(zip(axes, [3, 4], strict=True))}


def test_an_area_is_placed_at_its_middle_with_a_warning(tmp_path):
    area = feature([[[1, 2], [5, 2], [5, 8], [1, 2]]], "Polygon", id="a")
    assert read(tmp_path, collection(area))[0] == {"a": {"longitude": 3, "latitude": 5}}
    with pytest.warns(TossWarning, match="1 of its features are lines or areas"):
        read_tables(objects=tmp_path / "data", partial=True)


def test_a_document_may_be_one_long_line_up_to_its_own_limit(tmp_path, monkeypatch):
    text = b'[{"id": "a"}' + b" " * MAX_LINE_BYTES + b"]"
    write(tmp_path, objects=gzip.compress(text, 1), social=None, accuracy=None)
    assert graph_of(read_tables(tmp_path, partial=True))[0] == {"a": {}}
    monkeypatch.setattr(encoding, "MAX_DOCUMENT_BYTES", 2**20)
    assert "over the limit of 1 MiB" in refusal(tmp_path, partial=True)


@pytest.mark.parametrize("depth", [MAX_NESTING + 1, 900, 100_000])
@pytest.mark.parametrize(("start", "end"), [("[", "]"), ('{"a":', "}")])
def test_deep_nesting_is_refused(tmp_path, depth, start, end):
    text = f'[{{"id": "d1", "p": {start * depth}1{end * depth}}}]'
    assert "over the limit of 100 levels" in refusal(write(tmp_path, objects=text))


def test_records_that_share_no_keys_are_refused_past_a_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(nested, "MAX_CELLS", 1000)
    text = json.dumps([{"id": n, "heard": {n: 1}} for n in range(50)])
    assert "1,000 mostly empty cells" in refusal(write(tmp_path, objects=text))


def test_a_list_is_known_by_its_fields(tmp_path):
    document = {"plugins": [{"port": 1}], "topology": [{"here": "a", "there": "b"}]}
    columns = {"source": "here", "target": "there"}
    assert read(tmp_path, document, "social", columns=columns)[1] == {("a", "b")}


def test_an_object_may_map_its_skills_to_accuracies(tmp_path):
    objects, _, accuracy, _ = read(tmp_path, [{"id": "a", "skills": {"rain": 0.5}}])
    assert (objects, accuracy) == ({"a": {}}, {("a", "rain"): 0.5})


@pytest.mark.parametrize("around", ["var sites = {};\n", "```json\n{}\n```\n", "// Sites\n{}"])
def test_json_in_a_script_or_a_code_fence(tmp_path, around):
    write(tmp_path, objects=around.format('[{"id": "a"}]'), social=None, accuracy=None)
    assert graph_of(read_tables(tmp_path, partial=True))[0] == {"a": {}}
