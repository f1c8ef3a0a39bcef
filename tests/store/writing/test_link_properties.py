"""Properties of links, and typed values, reach Neo4j unchanged by every way of writing."""

import warnings

import pytest

from tests.conftest import empty
from tests.store.graphs import links_in, radios, stored_links
from toss_neo.errors import TossWarning
from toss_neo.importers import read_tables
from toss_neo.schema import Schema
from toss_neo.store import export
from toss_neo.store.session.reader import Reader
from toss_neo.store.session.stored_format import read_layout
from toss_neo.store.writing.load import import_tables


def test_parallel_links_and_both_directions_are_stored(database):
    tables = radios()
    import_tables(database, tables)
    assert stored_links(database) == links_in(tables)
    assert len(stored_links(database)) == tables.counts()["social_edges"] == 4


def test_links_kinds_and_saved_groups_survive_an_export(graph, database, tmp_path):
    graph.load(radios())
    database.write("""
        MATCH (a {id: 'a'}), (c {id: 'c'}), (d {id: 'd'})
        CREATE (a)-[:SOCIAL {lqi: 0, note: '=1+1', tags: ['007']}]->(c),
          (c)-[:SOCIAL {lqi: 5}]->(a),
          (a)-[:SOCIAL {source_tq: 1, target_tq: 0.5, toss_rule: 'within 2'}]->(d)
    """)
    graph.save_group("pair", graph.find("t", size=2))
    links, groups = stored_links(database), graph.saved_groups()
    graph.export(tmp_path)
    empty(database)
    with warnings.catch_warnings(action="error"):
        for how in ({}, {"replace": True}, {"merge": True}):
            graph.load(read_tables(tmp_path), **how)
            assert stored_links(database) == links
            assert graph.saved_groups().equals(groups)
            assert read_layout(database).kinds == radios().kinds


def test_another_group_of_the_same_name_stays(graph, tmp_path):
    graph.load(radios())
    graph.save_group("best", graph.find("t", size=2))
    graph.export(tmp_path)
    graph.delete_group("best")
    graph.save_group("best", graph.find("t", size=3, hops=2, allow_idle=True))
    with pytest.warns(TossWarning, match="other groups saved as 'best'"):
        graph.load(read_tables(tmp_path), replace=True)
    assert graph.saved_groups()["linked"].tolist() == [3]


def test_an_export_keeps_the_nodes_that_only_relay(database):
    database.write(
        "CREATE (:Sensor {id: 'a'})-[:SOCIAL]->(:Gateway {id: 'g'})<-[:SOCIAL]-(:Sensor {id: 'b'})"
    )
    tables = export.read_tables(
        Reader(database, Schema(object_label="Sensor", relay_labels=["Gateway"]))
    )
    assert links_in(tables) == [("a", "g", {}), ("b", "g", {})]
