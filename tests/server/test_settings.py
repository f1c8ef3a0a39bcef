import pytest

from toss_neo.errors import DatabaseError, InputError
from toss_neo.server import LocalServer
from toss_neo.server.releases import choose_release
from toss_neo.server.settings import heap, write_settings


def test_own_settings_apply_but_cannot_open_the_server_up(tmp_path):
    (tmp_path / "settings.conf").write_text(
        "# db.transaction.timeout=1s\n"
        "server.memory.pagecache.size = 3g\n"
        "server.bolt.listen_address=0.0.0.0:7687\n"
        "dbms.usage_report.enabled=true\n"
    )
    write_settings(tmp_path, choose_release(), 1234, None)
    text = (tmp_path / "conf" / "neo4j.conf").read_text()
    assert "\nserver.memory.pagecache.size=3g\n" in text
    assert "\nserver.bolt.listen_address=127.0.0.1:1234\n" in text
    for unwanted in ("0.0.0.0", "usage_report.enabled=true", "transaction.timeout"):
        assert unwanted not in text


def test_a_heap_must_be_a_size(monkeypatch):
    monkeypatch.setenv("TOSS_NEO4J_HEAP", "lots")
    with pytest.raises(InputError, match=r"TOSS_NEO4J_HEAP.*512m"):
        heap()


def test_a_home_keeps_its_release(monkeypatch):
    monkeypatch.delenv("TOSS_NEO4J_VERSION", raising=False)
    assert (choose_release().name, choose_release("2026.08").name) == ("5.26", "2026.08")
    monkeypatch.setenv("TOSS_NEO4J_VERSION", "2026.08")
    with pytest.raises(InputError, match=r"holds data of Neo4j 5\.26"):
        choose_release("5.26")
    monkeypatch.setenv("TOSS_NEO4J_VERSION", "4.4")
    with pytest.raises(InputError, match=r"5\.26 or 2026\.08"):
        choose_release()


def test_a_home_that_is_a_file(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(DatabaseError, match="TOSS_HOME"):
        LocalServer(tmp_path / "file").start()
