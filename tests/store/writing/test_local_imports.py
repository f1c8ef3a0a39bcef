"""Imports into a local server: the bulk path, and faults of the server itself."""

import resource
import shutil
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import replace

import numpy as np
import pandas as pd
import psutil
import pytest

from tests.conftest import empty
from tests.store.graphs import (
    assert_holds_only,
    content,
    ring,
    searched,
)
from tests.store.victim import halted_import, new_graph
from toss_neo import connect
from toss_neo.errors import DatabaseError
from toss_neo.importers import from_frames
from toss_neo.search import find
from toss_neo.server import LocalServer, java
from toss_neo.server.processes import works_on
from toss_neo.server.releases import choose_release
from toss_neo.store.session.database import open_local
from toss_neo.store.session.stored_format import read_layout
from toss_neo.store.writing import bulk, bulk_files
from toss_neo.store.writing.load import import_tables

pytestmark = pytest.mark.servers


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = LocalServer(tmp_path_factory.mktemp("bulk hôme"))
    yield server
    server.stop()


@pytest.fixture
def local(server):
    """A connection to `server`, which holds `ring(20)`."""
    database = open_local(server)
    empty(database)
    import_tables(database, ring(20))
    yield database
    database.close()


def test_the_next_question_succeeds_after_a_restore_or_a_bulk_import(server, local, monkeypatch):
    endpoint, backup = server.start(), server.home / "backup"
    uris = [endpoint.uri.replace("bolt", scheme) for scheme in ("bolt", "neo4j")]
    graphs = [connect(uri, password=endpoint.password) for uri in uris]

    def objectives():
        return {graph.find("t0", size=2, time_limit=20).objective for graph in graphs}

    server.stop()
    shutil.copytree(server.home / "data", backup)
    server.start()
    for weight in (0.6, 0.7, 0.8):  # The backup never reaches these bookmarks.
        local.write("MATCH ()-[edge:ACCURACY]->() SET edge.weight = $it", {"it": weight})
    assert objectives() == {1.6}
    server.stop()
    shutil.rmtree(server.home / "data")
    backup.rename(server.home / "data")
    server.start()
    assert (objectives(), graphs[1].info()["objects"]) == ({1}, 20)

    imports, solve = iter([ring(30, weight=0.25)]), find.solve

    def solve_and_import(*given):
        solve(*given)
        for tables in imports:
            import_tables(local, tables, replace=True)

    monkeypatch.setattr(bulk, "LEAST_ROWS", 0)
    monkeypatch.setattr(find, "solve", solve_and_import)
    assert graphs[1].find("t0", size=2, time_limit=200).objective == 0.5
    assert objectives() == {0.5}
    for graph in graphs:
        graph.close()


def test_bulk_import_keeps_every_value_and_open_connections(server, local, monkeypatch):
    ids = ["007", "7", "nan", 'a,"b"', "back\\", "東京\\u0060"]
    objects = pd.DataFrame(
        {
            "id": ids,
            "note": ["two\nlines", None, "a\r\nb", '"', "null", "é; x"],
            "count": pd.array([2**62, None, -1, 0, 4, 5], dtype="Int64"),
            "height in m": [0.1 + 0.2, 1e-300, None, 1e21, 2.5, -3.5],
            "on": pd.array([True, False, None, True, True, True], dtype="boolean"),
        }
    )
    tables = from_frames(
        objects=objects,
        social=pd.DataFrame({"source": ids[:-1], "target": ids[1:]}),
        accuracy=pd.DataFrame({"object": ids, "task": ids, "accuracy": 1 / 3}),
    )
    old, new = content(ring(20)), content(tables)
    opened_before = open_local(server)
    layout, pid = read_layout(opened_before), server.status().pid
    monkeypatch.setattr(bulk, "LEAST_ROWS", 0)
    with ThreadPoolExecutor(1) as importer:
        done = importer.submit(import_tables, local, tables, replace=True)
        while not done.done():
            assert searched(opened_before) in (old, new)
            wait([done], timeout=0.05)
    done.result()

    assert server.status().pid != pid
    assert_holds_only(opened_before, tables)
    assert read_layout(opened_before) != layout
    assert {"labelsOrTypes": ["SIoTObject"]} in local.read("SHOW CONSTRAINTS YIELD labelsOrTypes")
    assert not (server.home / "bulk-import").exists()
    opened_before.close()


@pytest.mark.parametrize(
    ("create", "find"),
    [
        ("CREATE (:TossGroup)", "MATCH (it:TossGroup)"),
        ("CREATE ()", "MATCH (it) WHERE labels(it) = []"),
        ("MATCH (o:SIoTObject {id: '1'}) SET o:Asset", "MATCH (it:Asset)"),
        ("MATCH (o:SIoTObject {id: '1'}) CREATE (o)-[:LIKES]->(o)", "MATCH ()-[it:LIKES]->()"),
        ("CREATE INDEX mine FOR (p:Person) ON p.id", "SHOW INDEXES YIELD name WHERE name = 'mine'"),
    ],
)
def test_bulk_import_is_not_used_where_it_would_erase(local, monkeypatch, create, find):
    monkeypatch.setattr(bulk, "LEAST_ROWS", 0)
    local.write(create)
    import_tables(local, ring(9), replace=True)
    assert searched(local) == content(ring(9))
    assert len(local.read(f"{find} RETURN *")) == 1
    local.write("DROP INDEX mine IF EXISTS")


@pytest.mark.parametrize(
    "column",
    [{"a:int": "x"}, {"a": "\0"}, {"a": np.inf}, {"a": [1, "x", 2]}, {"a": "x" * 600_000}],
)
def test_what_the_bulk_files_would_change_goes_over_bolt(column):
    tables = ring(3)
    assert bulk_files.can_hold(tables)
    assert not bulk_files.can_hold(replace(tables, objects=tables.objects.assign(**column)))


@pytest.mark.parametrize(
    ("point", "survivor"),
    [
        ("importer running", "old"),
        pytest.param("server stopped", "old", marks=pytest.mark.once),
        pytest.param("old store set aside", "new", marks=pytest.mark.once),
        ("new store opened", "new"),
    ],
)
def test_a_killed_bulk_import_leaves_one_whole_graph(server, local, point, survivor):
    with halted_import("bulk", point, TOSS_HOME=str(server.home)):
        pass
    server.start()
    assert searched(local) == content(ring(20) if survivor == "old" else new_graph())

    import_tables(local, ring(7), replace=True)
    assert_holds_only(local, ring(7))
    assert not {"bulk-import", "new-store.json"} & {path.name for path in server.home.iterdir()}
    assert not list(server.home.glob("data/*/.neo4j.*"))
    assert not any(works_on(pid, server.home / "bulk-import") for pid in psutil.pids())


def test_two_imports_into_the_local_server_do_not_mix(server, local):
    with halted_import("atomic", "stage_social", TOSS_HOME=str(server.home)) as first:
        with pytest.raises(DatabaseError, match="Another import"):
            import_tables(local, ring(7), replace=True)
        first.communicate("\n")
    assert_holds_only(local, new_graph())


def test_a_server_killed_in_mid_swap_comes_back_with_the_new_graph(server, local):
    with halted_import("batched", "retire_old", TOSS_HOME=str(server.home)) as victim:
        psutil.Process(server.status().pid).kill()
        _, errors = victim.communicate("\n")
    assert "The local server has stopped" in errors
    assert "The new graph is stored whole" in errors
    server.start()
    assert searched(local) == content(new_graph())
    import_tables(local, ring(7), replace=True)
    assert_holds_only(local, ring(7))


@pytest.mark.once
def test_a_disk_that_fills_leaves_the_old_graph(tmp_path, monkeypatch, request):
    server = LocalServer(tmp_path)
    java.class_path(choose_release())  # The download must not meet the limit.
    request.addfinalizer(server.stop)
    with small_files():
        database = open_local(server)
    import_tables(database, ring(20))
    large = ring(60_000)
    with pytest.raises(DatabaseError, match="disk space"):
        import_tables(database, large, replace=True)
    server.stop()
    server.start()
    assert searched(database) == content(ring(20))

    monkeypatch.setattr(bulk, "LEAST_ROWS", 0)
    with small_files(), pytest.raises(DatabaseError, match="File too large"):
        import_tables(database, large, replace=True)
    assert searched(database) == content(ring(20))

    monkeypatch.undo()
    import_tables(database, ring(7), replace=True)
    assert_holds_only(database, ring(7))
    database.close()


@contextmanager
def small_files():
    """Writes past 2 MB fail, here and in what starts here. Only root could shrink a real disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2 * 2**20, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
