import warnings
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest

from tests.store.graphs import assert_holds_only, content, labels, ring, searched, stored
from toss_neo.errors import DatabaseError, InputError, TossWarning
from toss_neo.importers import from_frames
from toss_neo.store.session.statements import statement
from toss_neo.store.session.stored_format import read_layout
from toss_neo.store.writing import batches, merge, swap
from toss_neo.store.writing.load import import_tables
from toss_neo.store.writing.writer import Writer, sole_writer


@pytest.fixture(params=["atomic", "batched"])
def either_swap(request, monkeypatch):
    for module in (batches, swap):
        monkeypatch.setattr(module, "NODES", 7)
        monkeypatch.setattr(module, "EDGES", 7)
    if request.param == "batched":
        monkeypatch.setattr(swap, "_BYTES_A_NODE", 2**60)


def unique_labels(database):
    rows = database.read("SHOW CONSTRAINTS YIELD labelsOrTypes, properties")
    return {row["labelsOrTypes"][0] for row in rows if row["properties"] == ["id"]}


def test_import_stores_the_graph_with_its_format_and_constraints(database):
    import_tables(database, ring(10))
    assert_holds_only(database, ring(10))
    assert database.read("MATCH (m:TossMeta) RETURN m.format AS format") == [{"format": 1}]
    assert unique_labels(database) >= {"SIoTObject", "Task"}


def test_text_stays_text_and_a_missing_value_is_absent(database):
    ids = ["007", "7", "nan", "a`b'\"\\u0060", "}) DETACH DELETE n //", "東京"]
    tables = from_frames(
        objects=pd.DataFrame({"id": ids, "odd` key": [1.5, None, 2.5, None, None, 3.5]}),
        social=pd.DataFrame({"source": ids[:-1], "target": ids[1:]}),
        accuracy=pd.DataFrame({"object": ids, "task": ids, "accuracy": 1.0}),
    )
    import_tables(database, tables)
    assert_holds_only(database, tables)
    assert {"id": "7"} in stored(database)["objects"]


def test_a_second_import_must_say_replace_or_merge(database):
    import_tables(database, ring(10))
    with pytest.raises(InputError, match=r"--replace.*--merge"):
        import_tables(database, ring(5))
    with pytest.raises(InputError, match="one of"):
        import_tables(database, ring(5), replace=True, merge=True)
    assert_holds_only(database, ring(10))


def test_replace_leaves_only_the_new_graph(database, either_swap):
    import_tables(database, ring(20))
    before = read_layout(database)
    import_tables(database, ring(21, first=10, weight=0.9), replace=True)
    assert_holds_only(database, ring(21, first=10, weight=0.9))
    assert read_layout(database) != before


def test_a_whole_graph_is_searched_after_every_transaction(database, either_swap, monkeypatch):
    old, new = ring(20), ring(15, first=10, weight=0.9)
    import_tables(database, old)
    seen, run_together = [], Writer.run_together

    def watched(writer, steps):
        row = run_together(writer, steps)
        seen.append([content(old), content(new)].index(searched(database)))
        return row

    monkeypatch.setattr(Writer, "run_together", watched)
    import_tables(database, new, replace=True)
    assert seen == sorted(seen)
    assert set(seen) == {0, 1}


def test_a_concurrent_reader_never_sees_a_mixture(database, either_swap):
    graphs = [ring(20), ring(15, first=10, weight=0.9)]
    import_tables(database, graphs[0])
    seen = []
    with ThreadPoolExecutor(1) as importer:
        imports = [
            importer.submit(import_tables, database, graphs[turn], replace=True)
            for turn in (1, 0, 1)
        ]
        while not imports[-1].done():
            seen.append(searched(database))
    assert [each.exception() for each in imports] == [None] * 3
    assert seen
    assert all(graph in map(content, graphs) for graph in seen)


def test_replace_keeps_other_nodes_and_carries_their_links(database, either_swap):
    import_tables(database, ring(5))
    database.write("""
        MATCH (gone:SIoTObject {id: '0'}), (a:SIoTObject {id: '3'}), (b:SIoTObject {id: '4'})
        MATCH (task:Task {id: 't1'})
        CREATE (:Person {name: 'Ada'})-[:`OWNS ``IT` {since: 2020}]->(a), (a)-[:BACKS_UP]->(b),
          (task)-[:FILED_IN]->(:Folder {name: 'weather'}), (b)-[:SOCIAL]->(:Person {name: 'Bo'}),
          (broken:TossGroup {name: 'north'})-[:MEMBER]->(gone), (broken)-[:MEMBER]->(a),
          (:TossGroup {name: 'south'})-[:MEMBER]->(b)""")
    with pytest.warns(TossWarning, match=r"1 MEMBER with TossGroup\. .* a member: 'north'\.$"):
        import_tables(database, ring(5, first=2, weight=0.9), replace=True)
    links = database.read("""
        MATCH (a)-[r]->(b) WHERE NOT r:ACCURACY AND NOT (r:SOCIAL AND b:SIoTObject)
        RETURN a.name AS a, a.id AS id, type(r) AS type, b.name AS b, r.since ORDER BY type, a""")
    assert [tuple(link.values()) for link in links] == [
        ("0.9 3", "3", "BACKS_UP", "0.9 4", None),
        (None, "t1", "FILED_IN", "weather", None),
        ("north", None, "MEMBER", "0.9 3", None),
        ("south", None, "MEMBER", "0.9 4", None),
        ("Ada", None, "OWNS `IT", "0.9 3", 2020),
        ("0.9 4", "4", "SOCIAL", "Bo", None),
    ]


def test_an_object_with_another_label_only_leaves_the_graph(database, either_swap):
    import_tables(database, ring(5))
    database.write("MATCH (o:SIoTObject) WHERE o.id IN ['1', '2'] SET o:Asset")
    database.write("MATCH (o:Asset {id: '1'}) CREATE (:Person)-[:OWNS]->(o)")
    import_tables(database, ring(4), replace=True)
    assert stored(database) == content(ring(4))
    assets = database.read(
        "MATCH (a:Asset) RETURN labels(a) AS labels, [(a)-[r]-() | type(r)] AS types ORDER BY a.id"
    )
    assert assets == [{"labels": ["Asset"], "types": ["OWNS"]}, {"labels": ["Asset"], "types": []}]


def test_replace_mends_a_plain_graph_that_repeats_an_id(database):
    for row in database.read("SHOW CONSTRAINTS YIELD name"):
        database.write(f"DROP CONSTRAINT `{row['name']}`")
    database.write("CREATE (:SIoTObject {id: '1'}), (:SIoTObject {id: '1'})")
    import_tables(database, ring(4), replace=True)
    assert_holds_only(database, ring(4))
    assert "SIoTObject" in unique_labels(database)


def test_merge_adds_and_overwrites_but_never_doubles(database):
    database.write("""
        CREATE (a:SIoTObject {id: '0', name: 'old', kept: true}), (b:SIoTObject {id: '1'}),
          (:SIoTObject {id: 'x'}), (b)-[:SOCIAL]->(a),
          (a)-[:ACCURACY {weight: 0.1}]->(:Task {id: 't0'})
    """)
    with warnings.catch_warnings(action="error"):
        import_tables(database, ring(4), merge=True)
        import_tables(database, ring(4), merge=True)
    expected = content(ring(4))
    expected["objects"][0]["kept"] = True
    expected["objects"].append({"id": "x"})
    assert stored(database) == expected


def test_a_large_merge_says_that_it_is_not_atomic(database, monkeypatch):
    import_tables(database, ring(10))
    monkeypatch.setattr(merge, "ATOMIC_ROWS", 5)
    with pytest.warns(TossWarning, match="not atomic.*run it again"):
        import_tables(database, ring(10, weight=0.9), merge=True)
    assert_holds_only(database, ring(10, weight=0.9))


def test_a_second_import_is_refused_while_one_runs(database):
    with sole_writer(database), pytest.raises(DatabaseError, match="Another import"):
        import_tables(database, ring(5))
    assert labels(database) == {"TossMeta"}
    import_tables(database, ring(5))
    assert_holds_only(database, ring(5))


def test_an_import_that_lost_its_lock_cannot_write_over_its_successor(database):
    unlocked = Writer(database)
    import_tables(database, ring(5))
    with pytest.raises(DatabaseError, match="taken over"):
        unlocked.run("retire_old", limit=100)
    assert_holds_only(database, ring(5))


def test_the_swap_knows_how_much_memory_the_server_has(database):
    (setting,) = database.read(statement("import/transaction_memory"))
    assert setting["size"].endswith("MiB")
    assert swap._transaction_bytes(database) == float(setting["size"][:-3]) * 2**20


def test_long_text_makes_smaller_batches():
    nodes = pd.DataFrame({"id": list(map(str, range(40))), "text": "x" * 2**20})
    cut = list(batches.node_batches(nodes))
    assert max(map(len, cut)) <= 8
    assert [row["id"] for rows in cut for row in rows] == list(nodes["id"])
