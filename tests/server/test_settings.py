import pytest

from toss_neo.errors import DatabaseError, InputError, TossWarning
from toss_neo.server import LocalServer
from toss_neo.server.releases import choose_release
from toss_neo.server.settings import java_options, write_settings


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


def test_a_heap_must_be_a_size(monkeypatch, tmp_path):
    monkeypatch.setenv("TOSS_NEO4J_HEAP", "lots")
    with pytest.raises(InputError, match=r"TOSS_NEO4J_HEAP.*512m"):
        java_options(tmp_path)


def test_settings_for_java_apply_and_no_line_is_dropped_in_silence(monkeypatch, tmp_path):
    file = tmp_path / "settings.conf"
    file.write_text(
        "server.memory.heap.max_size=2GiB\nserver.jvm.additional=-Xss2m\n"
        "server.jvm.additional=-Da=1 -Db=2\nserver.logs.gc.enabled=true\n"
    )
    assert java_options(tmp_path)[0] == "-Xmx512m"
    monkeypatch.delenv("TOSS_NEO4J_HEAP")
    assert java_options(tmp_path) == ["-Xmx2g", "-Xss2m", "-Da=1", "-Db=2"]
    with pytest.warns(TossWarning, match=r"ignores server\.logs\.gc\.enabled"):
        write_settings(tmp_path, choose_release(), 1234, None)
    for content in (b"db.format: standard", "server.directories.data=é".encode("latin-1")):
        file.write_bytes(b"# Ours\n" + content)
        with pytest.raises(InputError, match="line 2"):
            java_options(tmp_path)


@pytest.mark.parametrize("misplaced", ["donn/u00C3/u00A9es", "donn/u00E9es"])
def test_data_that_an_earlier_release_misplaced_moves_to_the_named_folder(tmp_path, misplaced):
    (tmp_path / "settings.conf").write_text("server.directories.data=données", "utf-8")
    (tmp_path / misplaced / "databases" / "system").mkdir(parents=True)
    write_settings(tmp_path, choose_release(), 1234, None)
    assert (tmp_path / "données" / "databases" / "system").is_dir()
    (tmp_path / misplaced / "databases").mkdir()
    with pytest.raises(InputError, match="Move one away"):
        write_settings(tmp_path, choose_release(), 1234, None)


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
