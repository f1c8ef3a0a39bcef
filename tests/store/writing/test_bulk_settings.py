"""Bulk imports into a local server whose settings move, rename and reshape its store."""

import shutil
from dataclasses import replace

import pytest

from tests.conftest import empty
from tests.store.graphs import (
    assert_holds_only,
    links_in,
    radios,
    ring,
    stored_links,
)
from toss_neo.errors import DatabaseError
from toss_neo.server import LocalServer, stores
from toss_neo.store.session.database import open_local
from toss_neo.store.session.stored_format import read_layout
from toss_neo.store.writing import bulk
from toss_neo.store.writing.load import import_tables

pytestmark = pytest.mark.servers


@pytest.fixture(scope="module")
def disk(tmp_path_factory):
    return tmp_path_factory.mktemp("disk") / "données"


@pytest.fixture(scope="module")
def server(tmp_path_factory, disk):
    home = tmp_path_factory.mktemp("moved")
    (home / "settings.conf").write_text(
        f"server.directories.data={disk.as_posix()}\n"
        "server.directories.transaction.logs.root=journal\n"
        "initial.dbms.default_database=Sensors\n"
        "db.format=standard\n",
        "utf-8",
    )
    server = LocalServer(home)
    yield server
    server.stop()


@pytest.fixture
def local(server, monkeypatch):
    """A connection to `server`, which holds `ring(20)`. Further imports may go in bulk."""
    database = open_local(server)
    empty(database)
    import_tables(database, ring(20))
    monkeypatch.setattr(bulk, "LEAST_ROWS", 0)
    yield database
    database.close()


def test_the_store_goes_where_the_server_keeps_it_with_links_times_and_groups(server, local, disk):
    show = "SHOW DATABASES YIELD name, store, default WHERE name <> 'system'"
    tables = replace(radios(), groups=[{"properties": {"name": "pair"}, "linked": ["a", "b"]}])
    layout, pid, (before,) = read_layout(local), server.status().pid, local.read(show)
    import_tables(local, tables, replace=True)
    assert server.status().pid != pid
    assert stored_links(local) == links_in(tables)
    assert (read_layout(local) != layout, read_layout(local).kinds) == (True, tables.kinds)
    assert local.read("RETURN COUNT { (:TossGroup)-[:MEMBER]->() } AS linked") == [{"linked": 2}]
    local.write("MATCH (group:TossGroup) DETACH DELETE group")
    local.write("MATCH ()-[cable:SOCIAL {kind: 'cable'}]->() DELETE cable")  # The parallel link.
    assert_holds_only(local, replace(tables, links=None))
    assert (before["name"], before["store"].split("-")[1]) == ("sensors", "standard")
    assert local.read(show) == [before]
    for root in (disk / "databases", disk / "journal"):
        assert {path.name for path in root.iterdir() if path.is_dir()} == {"sensors", "system"}
    assert not (server.home / "data").exists()


def test_the_old_graph_comes_back_if_the_new_store_does_not_open(server, local, disk, monkeypatch):
    stage = stores.stage

    def stage_damaged(home, built, folders):
        (built[0] / "neostore").write_bytes(b"damaged" * 2000)
        stage(home, built, folders)

    monkeypatch.setattr(stores, "stage", stage_damaged)
    with pytest.raises(DatabaseError, match="did not open, so the old graph is back"):
        import_tables(local, ring(7), replace=True)
    assert_holds_only(local, ring(20))
    assert not list(disk.glob("*/.sensors.*"))


def test_settings_that_wait_for_a_restart_send_the_import_over_bolt(server, local, request):
    file, pid = server.home / "settings.conf", server.status().pid
    shutil.move(file, file.with_suffix(".off"))
    request.addfinalizer(lambda: shutil.move(file.with_suffix(".off"), file))
    import_tables(local, ring(7), replace=True)
    assert server.status().pid == pid
    assert_holds_only(local, ring(7))


def test_a_lost_password_is_not_replaced_by_one_that_the_server_refuses(server, local, request):
    file = server.home / "password"
    shutil.move(file, file.with_suffix(".off"))
    request.addfinalizer(lambda: shutil.move(file.with_suffix(".off"), file))
    with pytest.raises(DatabaseError, match="password is gone"):
        server.start()
