"""Each format is read as its specification has it, or refused by name."""

import datetime
import io
import json

import networkx as nx
import numpy as np
import openpyxl
import pytest
import xlwt

from tests.importers.formats.workbooks import zipped
from tests.importers.helpers import doubt, graph_of, links_of, quietly, saved, strictly
from toss_neo.importers import LinkQuality, read_graph, read_tables, write_tables

TOKYO = datetime.datetime(2024, 5, 31, 23, tzinfo=datetime.UTC)


@pytest.mark.parametrize("delimiter", " ,\t")
def test_an_edge_list_of_networkx(tmp_path, delimiter):
    graph = nx.Graph(
        [("a", "b", {"weight": np.float64(0.5), "kind": "x, y"}), ("b", "c", {"weight": 2})]
    )
    tables = strictly(tmp_path, social="\n".join(nx.generate_edgelist(graph, delimiter)))
    assert links_of(tables) == [
        ("a", "b", {"weight": 0.5, "kind": "x, y"}),
        ("b", "c", {"weight": 2}),
    ]


@pytest.mark.parametrize(
    ("name", "text"),
    [("net", "a pp b c\nb pd c\nd\n"), ("x.sif", "a\tbinds\tb\tc\nb\tcuts\tc\nd\n")],
)
def test_sif(tmp_path, name, text):
    tables = quietly(read_tables, social=saved(tmp_path, **{name: text})[name], strict=True)
    assert set(graph_of(tables)[0]) == set("abcd")
    assert graph_of(tables)[1] == {("a", "b"), ("a", "c"), ("b", "c")}


@pytest.mark.parametrize(
    "text",
    [
        "| id | name | n |\n|:--|---|--:|\n| a | Top hut | 100 |\n| b | | 2 |\n",
        " id | name | n\n----+------+---\n a | Top hut | 100\n b |  | 2\n(2 rows)\n",
        "+--+--+--+\n|id|name|n|\n+==+==+==+\n|a|Top hut|100|\n+--+--+--+\n|b||2|\n+--+--+--+\n",
        "Nodes\n╒═══╤═══╕\n│ id │ name │ n │\n╞═══╪═══╡\n│a│Top hut│100│\n├───┼───┤\n│b││2│\n",
        "id name      n\n-- ----      -\na  Top hut 100\nb            2\n",
    ],
)
def test_a_printed_table(tmp_path, text):
    expected = {"a": {"name": "Top hut", "n": 100}, "b": {"n": 2}}
    assert graph_of(strictly(tmp_path, objects=text))[0] == expected


def test_neighbours_as_records(tmp_path):
    def device(name, **heard):
        listed = [
            {"mac": n, "role": "hub" if n == "a" else "leaf", "lqi": q} for n, q in heard.items()
        ]
        return {"model": "m", "mac": name, "neighbors": listed}

    devices = [device("a", b="200", c="40"), device("b", a="190"), device("c", a="35"), device("d")]
    tables = strictly(tmp_path, {"links": LinkQuality(100)}, social=json.dumps(devices))
    ((source, target, found),) = links_of(tables)
    assert (source, target, found["lqi"], found["toss_reverse_lqi"]) == ("a", "b", 200, 190)
    assert len(tables.objects) == 4


def gexf(nodes, edges):
    kinds = '<attribute id="0" title="kind" type="string"/>'
    kinds += '<attribute id="1" title="tags" type="liststring"/>'
    body = (
        f'<attributes class="node">{kinds}</attributes><nodes>{nodes}</nodes><edges>{edges}</edges>'
    )
    return f"<gexf><graph>{body}</graph></gexf>"


def test_gexf_has_a_default_weight_and_quoted_items(tmp_path):
    node = '<node id="{}"><attvalues><attvalue for="{}" value="{}"/></attvalues></node>'.format
    nodes = node("a", 1, "['x, y', z]") + '<node id="b"/><node id="c"/>' + node("t", 0, "task")
    edges = '<edge source="a" target="b"/><edge source="b" target="c" weight="0.2"/>'
    text = gexf(nodes, edges + '<edge source="a" target="t"/>')
    objects, pairs, accuracy, _ = graph_of(
        strictly(tmp_path, {"links": LinkQuality(0.5)}, path=text)
    )
    assert (objects["a"], pairs, accuracy) == (
        {"tags": ["x, y", "z"]},
        {("a", "b")},
        {("a", "t"): 1},
    )


def test_the_options_in_the_headers_of_neo4j(tmp_path):
    objects = "site:ID,n:ID,seen:datetime{timezone:Asia/Tokyo},at:point{crs:WGS-84}\n"
    objects += 'a,1,2024-06-01T08:00,"{x:13, y:55}"\na,2,2024-05-31T23:00Z,"{x:14, y:55}"\n'
    found, pairs, *_ = graph_of(
        strictly(tmp_path, objects=objects, social=":START_ID,:END_ID\na1,a2\n")
    )
    assert pairs == {("a1", "a2")} and found["a1"]["seen"] == found["a2"]["seen"] == TOKYO
    assert [found["a1"][name] for name in ("site", "n", "latitude", "longitude")] == [
        "a",
        "1",
        55,
        13,
    ]


def test_a_time_keeps_its_named_zone(tmp_path):
    tables = strictly(tmp_path, objects="id,seen\na,2024-06-01T08:00[Asia/Tokyo]\n")
    assert graph_of(tables)[0]["a"]["seen"] == TOKYO


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("flat", [True, False])
def test_cytoscape(tmp_path, directed, flat):
    nodes = [{"data": {"id": name}} for name in "ab"]
    edges = [{"data": {"source": "a", "target": "b", "quality": 0.9}}]
    elements = nodes + edges if flat else {"nodes": nodes, "edges": edges}
    files = saved(tmp_path, path=json.dumps({"directed": directed, "elements": elements}))
    tables = quietly(read_graph, **files, links=LinkQuality(0.5))
    assert (len(tables.objects), len(tables.social)) == (2, 0 if directed else 1)


APOC_LINES = [
    *({"type": "node", "id": n, "labels": ["Hut"], "properties": {"rain": 0.5}} for n in "012"),
    {"type": "relationship", "label": "NEAR", "properties": {"km": 2}}
    | {"start": {"id": "0", "labels": ["Hut"]}, "end": {"id": "1", "labels": ["Hut"]}},
]


@pytest.mark.parametrize(
    "text",
    [
        "_id,_labels,rain,_start,_end,_type,km\n0,:Hut,0.5,,,,\n1,:Hut,0.5,,,,\n2,:Hut,0.5,,,,\n,,,0,1,NEAR,2\n",
        "\n".join(map(json.dumps, APOC_LINES)),
    ],
)
def test_the_exports_of_apoc(tmp_path, text):
    tables = strictly(tmp_path, {"tasks": ["rain"]}, path=text)
    assert links_of(tables) == [("0", "1", {"type": "NEAR", "km": 2})]
    assert len(tables.accuracy) == 3


def test_durations_and_escapes_in_workbooks(tmp_path):
    old, new, files = xlwt.Workbook(), openpyxl.Workbook(), [io.BytesIO(), io.BytesIO()]
    sheet = old.add_sheet("objects")
    for at, row in enumerate([["id", "note", "up"], ["a", "x\r\ny", 1.25]]):
        for column, value in enumerate(row):
            sheet.write(at, column, value, xlwt.easyxf(num_format_str="[h]:mm:ss"))
    new.active.append(["id", "note", "up"])
    new.active.append(["a", "x_x000D_\ny", datetime.timedelta(hours=30)])
    for book, file in zip((old, new), files, strict=True):
        book.save(file)
        found = graph_of(strictly(tmp_path, objects=file.getvalue()))[0]
        assert found == {"a": {"note": "x\r\ny", "up": "30:00:00"}}


def test_an_archive_with_backslashes(tmp_path):
    site = saved(tmp_path, site=zipped({"site\\objects.csv": "id,zip\na,007\nb,12\n"}))["site"]
    tables = read_tables(site, partial=True)
    write_tables(tables, tmp_path / "out")
    members = {f"out\\{path.name}": path.read_bytes() for path in (tmp_path / "out").iterdir()}
    again = read_tables(saved(tmp_path, again=zipped(members))["again"])
    assert graph_of(again)[0] == {"a": {"zip": "007"}, "b": {"zip": "12"}}


@pytest.mark.parametrize("option", ["social", "objects", "path"])
@pytest.mark.parametrize(
    ("text", "what"),
    [
        ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "Matrix Market"),
        ('% note\n*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n', "Pajek"),
        ("[TITLE]\nTown\n[JUNCTIONS]\n1 10\n", "EPANET"),
        ("c note\np edge 2 1\ne 1 2\n", "DIMACS"),
        ("digraph G {\n a -> b\n}", "Graphviz DOT"),
        ('<?xml version="1.0"?><!-- a > b --><gpx><wpt/></gpx>', "GPX"),
        (b"\0\0\x27\x0a" + bytes(96), "a shapefile"),
        (zipped({"a.shp": b"\0\0\x27\x0a" + bytes(96), "a.dbf": ""}), "a shapefile"),
    ],
    ids=range(8),
)
def test_another_format_is_named_by_each_command(tmp_path, option, text, what):
    message = doubt(tmp_path, **{option: text})
    assert f"is {what}" in message and "toss import" not in message


def test_each_command_sends_a_file_to_the_one_that_reads_it(tmp_path):
    assert "is KML. Use toss import tables --objects" in doubt(tmp_path, path="<kml></kml>")
    assert "is GEXF. Use toss import graph" in doubt(tmp_path, social=gexf("", ""))


def test_a_form_that_is_given_holds_in_the_recipe_too(tmp_path):
    assert len(strictly(tmp_path, {"social_form": "lists"}, social="a pp b\nb pp c\n").objects) == 4
