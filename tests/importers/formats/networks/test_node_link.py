"""JSON documents with a list of nodes and a list of links. All of them are synthetic."""

import datetime
import json

import networkx as nx
import pytest

from tests.importers.helpers import graph_of, quietly
from toss_neo.errors import InputError, TossWarning
from toss_neo.importers import LinkQuality, Within, read_graph

PATH = nx.path_graph("abc")
nx.set_node_attributes(PATH, {"a": 2}, "floor")
PAIRS = [("a", "b"), ("b", "c")]


def nodes(key):
    return [{key: "a", "floor": 2}, {key: "b", "room": ""}, {key: "c"}]


def links(source="source", target="target", end=lambda name: name):
    return [{source: end(one), target: end(other)} for one, other in PAIRS]


def read(tmp_path, document, part="", **options):
    (tmp_path / "net").write_text(json.dumps(document))
    return graph_of(quietly(read_graph, f"{tmp_path}/net{part}", **options))


ZIGBEE = {"nodes": nodes("ieeeAddr"), "links": links(end=lambda name: {"ieeeAddr": name, "n": 1})}
DOCUMENTS = {
    "node-link": {"directed": False, "nodes": nodes("id"), "edges": links()},
    "adjacency": nx.adjacency_data(PATH),
    "d3 by place": {"nodes": nodes("name"), "links": links(end="abc".index)},
    "meshviewer": {"timestamp": "", "nodes": nodes("node_id"), "links": links()},
    "zigbee": {"payload": {"data": {"value": ZIGBEE}}},
    "netjson": {
        "nodes": [{"id": "a", "properties": {"floor": 2}}, "b", "c"],
        "links": links(),
    },
    "cytoscape": {
        "elements": {
            "nodes": [{"data": node} for node in nodes("id")],
            "edges": [{"data": link} for link in links()],
        }
    },
    "keyed": {"graph": {"nodes": {"a": {"floor": 2}, "b": {}, "c": {}}, "edges": PAIRS}},
    "in a list": {"collection": [{"devices": nodes("serial"), "connections": links("from", "to")}]},
}


@pytest.mark.parametrize("form", DOCUMENTS)
def test_each_form_gives_the_same_graph(tmp_path, form):
    objects, social, *_ = read(tmp_path, DOCUMENTS[form])
    assert (objects, social) == ({"a": {"floor": 2}, "b": {}, "c": {}}, set(PAIRS))


def test_the_user_names_the_ends_the_id_and_the_graph(tmp_path):
    named = [node | {"host": node["id"].upper()} for node in nodes("id")]
    graph = {"nodes": named, "links": links("u", "v")}
    with pytest.raises(InputError, match=r"graphs 'all.1', 'all.2'"):
        read(tmp_path, {"all": [graph, graph]})
    with pytest.raises(InputError, match="--column source=NAME"):
        read(tmp_path, graph)
    columns = {"source": "u", "target": "v", "id": "host"}
    objects, social, *_ = read(tmp_path, {"all": [{}, graph]}, "#all.2", columns=columns)
    assert (objects["B"], social) == ({"other_id": "b"}, {("A", "B"), ("B", "C")})


def test_numbers_are_ids_before_they_are_places(tmp_path):
    document = {"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [[1, 2]]}
    assert read(tmp_path, document)[1] == {("1", "2")}
    assert read(tmp_path, document | {"links": [[0, 2]]})[1] == {("1", "3")}
    with pytest.warns(TossWarning) as caught:
        read_graph(tmp_path / "net")
    assert "counting the nodes from 0" in str(caught[0].message)


def test_a_link_to_a_node_that_is_not_listed(tmp_path):
    document = {"nodes": nodes("id")[:2], "links": links()}
    with pytest.raises(InputError, match=r"edge 'b' to 'c': 'c' is not in"):
        read(tmp_path, document)
    assert read(tmp_path, document, unknown="drop")[1] == {("a", "b")}


def test_links_are_directed_if_the_document_tells_directions_apart(tmp_path):
    rows = [["a", "b", 1], ["b", "c", 1]]
    document, rule = {"nodes": list("abc"), "links": rows}, LinkQuality(0.5)
    assert read(tmp_path, document, links=rule)[1] == set(PAIRS)
    assert read(tmp_path, document | {"directed": True}, links=rule)[1] == set()
    rows.append(["b", "a", 1])
    assert read(tmp_path, document, links=rule)[1] == {("a", "b")}


def test_accuracies_from_nested_fields_and_mappings(tmp_path):
    listed = [{"id": "a", "flags": {"up": True}, "skills": {"rain": 0.5}}, {"id": "b"}]
    accuracy = read(tmp_path, {"nodes": listed, "links": []}, tasks={"up": "flags.up"})[2]
    assert accuracy == {("a", "up"): 1.0, ("a", "rain"): 0.5}


def test_json_with_no_links_is_a_table(tmp_path):
    with pytest.raises(InputError, match="use toss import tables, with --objects"):
        read(tmp_path, nodes("id"))


def test_dates_and_money_in_attributes_have_their_types(tmp_path):
    listed = [{"id": " a", "seen": "2020-05-13", "price": "$1,200", "release": "1.10"}]
    objects = read(tmp_path, {"nodes": listed, "links": []})[0]
    assert objects == {" a": {"seen": datetime.date(2020, 5, 13), "price": 1200, "release": "1.10"}}


def test_links_alone_name_the_nodes(tmp_path):
    objects, social, *_ = read(tmp_path, {"links": [[2, 0], [0, 1]]})
    assert (set(objects), social) == (set("012"), {("0", "2"), ("0", "1")})


def test_a_position_in_a_list_needs_its_order(tmp_path):
    listed = [{"id": "a", "pos": [10.0, 80.0]}, {"id": "b", "pos": [10.5, 80.0]}]
    document, columns = {"nodes": listed, "links": []}, {"longitude": "pos.1", "latitude": "pos.2"}
    objects, social, *_ = read(tmp_path, document, links=Within(10), columns=columns)
    assert (objects["b"]["longitude"], social) == (10.5, {("a", "b")})
    with pytest.warns(TossWarning, match=r"longitude=pos\.1"), pytest.raises(InputError):
        read_graph(tmp_path / "net", links=Within(10))


def test_a_link_measured_from_both_ends_must_pass_both_ways(tmp_path):
    rows = [
        ["a", "b", {"source_tq": 1, "target_tq": 0.2}],
        ["b", "c", {"source_tq": 1, "target_tq": 1}],
    ]
    document = {"directed": False, "nodes": list("abc"), "links": rows}
    assert read(tmp_path, document, links=LinkQuality(0.5))[1] == {("b", "c")}


def test_undirected_parallel_links_keep_each_end_s_port(tmp_path):
    rows = [
        [*ends, {"source_port": ends[0] + n, "target_port": ends[1] + n}]
        for ends, n in [("ab", "1"), ("ba", "2")]
    ]
    (tmp_path / "net").write_text(json.dumps({"directed": False, "links": rows}))
    kept = quietly(read_graph, tmp_path / "net").links
    assert set(zip(kept["source"], kept["source_port"], strict=True)) == {("a", "a1"), ("a", "a2")}
