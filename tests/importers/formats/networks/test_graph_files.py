"""GraphML, GEXF and GML, as the programs that write them really do."""

import gc

import networkx as nx
import pytest

from tests.importers.formats.workbooks import zipped
from tests.importers.helpers import graph_of, quietly, silently
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import LinkQuality, read_graph

EDGE = '<edge source="a" target="b"/>'


def save(tmp_path, content, name="graph"):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return tmp_path / name


def read(tmp_path, content, **options):
    return graph_of(quietly(read_graph, save(tmp_path, content), **options))


def graphml(body, keys=""):
    return f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{keys}<graph>{body}</graph></graphml>'


def node(name, inside="", /, **data):
    cells = "".join(f'<data key="{key}">{value}</data>' for key, value in data.items())
    return f'<node id="{name}">{cells}{inside}</node>'


def gexf(nodes, edges=EDGE, head="<graph>"):
    return f"<gexf>{head}<nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>"


@pytest.mark.parametrize("generate", [nx.generate_graphml, nx.generate_gexf, nx.generate_gml])
@pytest.mark.parametrize(
    "pack", [str.encode, lambda text: text.encode("utf-16"), lambda text: zipped({"g": text})]
)
def test_what_networkx_writes_reads_back(tmp_path, generate, pack):
    graph = nx.path_graph(["a & b", "Zoë", "007"])
    properties = {"n": 3, "share": 1e-7, "code": "007", "text": '<"é">'}
    graph.add_node("Zoë", **properties)
    objects, social, *_ = read(tmp_path, pack("\n".join(generate(graph))))
    assert objects == {"a & b": {}, "Zoë": properties, "007": {}}
    assert social == {("Zoë", "a & b"), ("007", "Zoë")}


def test_nested_and_further_graphs_and_defaults_for_all(tmp_path):
    key = '<key id="r" for="all" attr.name="rain" attr.type="double"><default>0.5</default></key>'
    inner = f"<graph>{node('a', r=0.9)}{node('b', r='')}{EDGE}</graph>"
    body = f'{node("room", inner)}</graph><graph>{node("c")}<edge source="c" target="a"/>'
    objects, social, accuracy, _ = read(tmp_path, graphml(body, key), tasks=["rain"])
    assert (set(objects), social) == ({"room", "a", "b", "c"}, {("a", "b"), ("a", "c")})
    assert accuracy == {("a", "rain"): 0.9, ("room", "rain"): 0.5, ("c", "rain"): 0.5}


def test_numbers_with_no_type_or_no_key_are_numbers(tmp_path):
    key = '<key id="h" for="node" attr.name="height" attr.type="string"/>'
    body = node("a", h=900, on="true", zip="01234") + node("b", h=1.8e3, zip=98765) + EDGE
    assert read(tmp_path, graphml(body, key))[0] == {
        "a": {"height": 900, "on": True, "zip": "01234"},
        "b": {"height": 1800, "zip": "98765"},
    }


def test_yed_keeps_labels_and_places_in_its_drawing(tmp_path):
    drawing = '<y:ShapeNode xmlns:y="y"><y:Geometry x="1.5" y="2"/><y:NodeLabel>Roof</y:NodeLabel>'
    text = graphml(node("n0", d6=drawing + "</y:ShapeNode>"))
    assert read(tmp_path, text)[0] == {"n0": {"x": 1.5, "y": 2, "label": "Roof"}}


def test_ids_come_from_the_attribute_that_the_accuracies_or_the_user_name(tmp_path):
    text = graphml(node("a", name="pump") + node("b", name="tank") + EDGE)
    table = save(tmp_path, "object,task,accuracy\ntank,level,0.5\n", "accuracy.csv")
    tables = silently(read_graph, save(tmp_path, text), accuracy=table)
    assert graph_of(tables)[1:3] == ({("pump", "tank")}, {("tank", "level"): 0.5})
    assert read(tmp_path, text, columns={"id": "name"})[1] == {("pump", "tank")}
    assert read(tmp_path, text)[1] == {("a", "b")}
    with pytest.raises(InputError, match="to have its own 'name'"):
        read(tmp_path, text.replace("tank", "pump"), columns={"id": "name"})


def test_an_undirected_edge_among_directed_ones_holds_both_ways(tmp_path):
    edges = '<edge source="a" target="b" weight="1" type="undirected"/>'
    edges += '<edge source="b" target="c" weight="1"/>'
    text = gexf(node("a") + node("b") + node("c"), edges, '<graph defaultedgetype="directed">')
    assert read(tmp_path, text, links=LinkQuality(0.5))[1] == {("a", "b")}


def test_gexf_attributes(tmp_path):
    head = (
        '<graph><attributes class="node"><attribute id="0" title="tags" type="liststring"/>'
        '<attribute id="1" title="floor" type="integer"><default>1</default></attribute>'
        "</attributes>"
    )
    values = '<attvalue for="0" value="[in, out]"/><attvalue for="1" value="2" end="5"/>'
    values += '<attvalue for="1" value="3" start="5"/>'
    nodes = f'<node id="a" label="Roof"><attvalues>{values}</attvalues>'
    nodes += f"<nodes>{node('b')}</nodes></node>"
    assert read(tmp_path, gexf(nodes, head=head))[0] == {
        "a": {"label": "Roof", "tags": ["in", "out"], "floor": 3},
        "b": {"floor": 1},
    }
    with pytest.warns(TossWarning) as caught:
        read_graph(tmp_path / "graph")
    assert "'floor' changes over time" in str(caught[0].message)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1e-05", 1e-5),
        ("2E+3", 2000.0),
        ("-.5", -0.5),
        ("7", 7),
        ('"1e5 a"', "1e5 a"),
        ("1 p 2", [1, 2]),
    ],
)
def test_gml_values(tmp_path, text, value):
    objects = read(tmp_path, f'Creator "x" # note\ngraph [ node [ id 1 p {text} ] ]')[0]
    assert repr(objects) == repr({"1": {"p": value}})


def test_gml_with_a_blank_label_and_a_drawing(tmp_path):
    text = 'graph [ node [ id 1 label "x" graphics [ w 3 ] ] node [ id 2 label "" ] ]'
    assert read(tmp_path, text)[0] == {"1": {"label": "x", "graphics_w": 3}, "2": {}}


LAUGHS = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f'<!DOCTYPE a [<!ENTITY e0 "ha">{LAUGHS}]>' + gexf(node("&e10;")), "amplification"),
        (graphml(node("a", "<graph><node>" * 60)), "limit of 100 levels"),
        ("graph [ " + "a [ " * 200, "limit of 100 levels"),
        (graphml(node("a", k="high"), '<key id="k" attr.type="int"/>'), "'k' is declared as int"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml(node("a", k=1) + node("a", k=2)), "'a' has other properties"),
        (gexf(node("a")), "'b' is not in"),
        ("<notes></notes>", "no graph element"),
        ("graph [\n node [ id 1 rain ] ]", "in line 2, 'rain' has ']'"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "ends at 2, which is no node"),
        ("graph [ node [ id 1 ]", "ends too soon"),
        ("from,to\na,b\n", "use toss import tables --social"),
    ],
    ids=range(12),
)
def test_a_broken_file_is_refused_with_its_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


@pytest.mark.parametrize(("saved_as", "flag"), [("utf-16", None), ("cp1252", "cp1252")])
def test_xml_that_was_saved_again_in_another_encoding(tmp_path, saved_as, flag):
    text = '<?xml version="1.0" encoding="UTF-8"?>' + graphml(node("Zoë"))
    assert read(tmp_path, text.encode(saved_as), encoding=flag)[0] == {"Zoë": {}}


def test_the_garbage_collector_runs_again_after_a_refusal(tmp_path):
    (tmp_path / "graph").write_text("<gexf>")
    with pytest.raises(InputError):
        read_graph(tmp_path / "graph")
    assert gc.isenabled()
