"""Removing objects."""

import pytest

from tests.store.graphs import assert_holds_only, ring, stored
from toss_neo.errors import InputError, TossWarning
from toss_neo.store.session.stored_format import read_layout
from toss_neo.store.writing import remove


@pytest.mark.filterwarnings("ignore:Removing more")
@pytest.mark.parametrize("edges_a_batch", [2, 100])
def test_objects_go_with_their_edges(graph, database, monkeypatch, edges_a_batch):
    monkeypatch.setattr(remove, "EDGES", edges_a_batch)
    graph.load(ring(5))
    before = read_layout(database)
    removed = graph.remove([0, "1", "1"])["removed"]
    assert removed == {"objects": 2, "tasks": 0, "social_edges": 3, "accuracy_edges": 2}
    assert stored(database)["social"] == [["2", "3"], ["3", "4"]]
    assert graph.info() == {part: ring(5).counts()[part] - removed[part] for part in removed}
    assert read_layout(database) != before


def test_an_unknown_id_stops_it_all(graph, database):
    graph.load(ring(5))
    with pytest.raises(InputError, match="No object has the id 'x', so nothing"):
        graph.remove(["0", "x"])
    assert_holds_only(database, ring(5))


def test_a_saved_group_is_named_and_a_node_with_another_label_stays(graph, database):
    graph.load(ring(5))
    graph.save_group("pair", graph.find("t0", size=2))
    database.write("MATCH (node {id: '3'}) SET node:Asset")
    with pytest.warns(TossWarning, match="lose a member: 'pair'"):
        graph.remove(["0", "3"])
    assert database.read("MATCH (node:Asset) RETURN labels(node) AS labels") == [
        {"labels": ["Asset"]}
    ]
    assert graph.info()["objects"] == 3
