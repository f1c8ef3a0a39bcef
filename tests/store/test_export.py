from neo4j.time import Date

from tests.store.graphs import content, ring
from toss_neo.schema import STORED_FORM, Schema
from toss_neo.store import export
from toss_neo.store.session.reader import Reader
from toss_neo.store.writing.load import import_tables


def test_what_was_imported_comes_back_whole(database, monkeypatch):
    monkeypatch.setattr(export, "_EDGES_A_READ", 10)
    import_tables(database, ring(25))
    assert content(export.read_tables(Reader(database, STORED_FORM))) == content(ring(25))


def test_a_mapped_graph_is_folded_and_keeps_what_has_no_edge(database):
    database.write("""
        CREATE (a:Device {serial: 1, id: 'x', floor: 9007199254740993, since: date('2020-01-02')}),
          (b:Device {serial: 2}), (c:Device {serial: 3}), (:Device {serial: 4}),
          (a)-[:NEAR]->(b), (b)-[:NEAR]->(a), (a)-[:OWNS]->(b), (c)-[:NEAR]->(c), (c)-[:OWNS]->(b),
          (a)-[:NEAR]->(:Person), (a)-[:CAN {score: 1}]->(:Skill {name: 'see'}),
          (:Skill {name: 'fly'})
    """)
    schema = Schema(
        object_label="Device",
        object_id="serial",
        task_label="Skill",
        task_id="name",
        social_types=["NEAR", "OWNS"],
        accuracy_type="CAN",
        weight="score",
    )
    first = {"id": "1", "id_": "x", "floor": 9007199254740993, "since": Date(2020, 1, 2)}
    assert content(export.read_tables(Reader(database, schema))) == {
        "objects": [first, {"id": "2"}, {"id": "3"}, {"id": "4"}],
        "tasks": ["fly", "see"],
        "social": [["1", "2"], ["2", "3"]],
        "accuracy": [("1", "see", 1.0)],
    }


def test_objects_with_no_edges_at_all(database):
    database.write("CREATE (:SIoTObject {id: 'a'})")
    tables = export.read_tables(Reader(database, STORED_FORM))
    assert tables.counts() == {"objects": 1, "tasks": 0, "social_edges": 0, "accuracy_edges": 0}
