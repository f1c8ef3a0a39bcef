import os
import socket
import subprocess
import sys
from dataclasses import replace
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest
from typer.testing import CliRunner

from toss_neo.cli.db import app
from toss_neo.errors import DatabaseError
from toss_neo.server import LocalServer, background
from toss_neo.server.home import State, read_state, write_state
from toss_neo.server.processes import works_on
from toss_neo.store.session.database import open_local

pytestmark = pytest.mark.servers


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    server = LocalServer(tmp_path_factory.mktemp("local") / 'a "home" #1')
    yield server
    server.stop()


def toss_db(server, command):
    result = CliRunner().invoke(app, [command], env={"TOSS_HOME": str(server.home)})
    assert result.exit_code == 0, result.exception
    return result.stdout


def processes(server):
    return [pid for pid in psutil.pids() if works_on(pid, server.home)]


def listening(server):
    """The host of each socket that the server listens on, UDP included."""
    sockets = psutil.Process(server.status().pid).net_connections()
    return [each.laddr.ip.removeprefix("::ffff:") for each in sockets if not each.raddr]


def test_two_commands_at_once_get_one_server(server):
    script = "from toss_neo.server import LocalServer; print(LocalServer().start().uri)"
    environment = {**os.environ, "TOSS_HOME": str(server.home)}
    commands = [
        subprocess.Popen([sys.executable, "-c", script], env=environment, stdout=subprocess.PIPE)
        for _ in range(2)
    ]
    assert {each.communicate()[0].decode().strip() for each in commands} == {server.status().uri}
    assert processes(server) == [server.status().pid]


def test_the_server_is_private(server):
    password = server.start().password
    assert listening(server) == ["127.0.0.1"]
    files = [file for file in server.home.rglob("*") if file.is_file()]
    assert [file.name for file in files if password.encode() in file.read_bytes()] == ["password"]
    assert (server.home / "password").stat().st_mode & 0o077 == 0
    assert password not in repr(server.start()) + toss_db(server, "status")


def test_env_prints_what_a_client_needs(server):
    endpoint = server.start()
    assert endpoint.uri in toss_db(server, "start")
    assert toss_db(server, "env").splitlines() == [
        f"export NEO4J_URI={endpoint.uri}",
        "export NEO4J_USERNAME=neo4j",
        f"export NEO4J_PASSWORD={endpoint.password}",
    ]


def test_a_crash_and_a_taken_port_mend_themselves(server):
    database = open_local(server)
    database.write("CREATE (:Kept)")
    crashed = server.status()
    psutil.Process(crashed.pid).kill()
    psutil.wait_procs([psutil.Process(pid) for pid in psutil.pids() if pid == crashed.pid], 10)
    assert server.status() is None
    with socket.create_server(("127.0.0.1", read_state(server.home).port)):
        assert server.start().uri != crashed.uri
    assert database.read("MATCH (n:Kept) RETURN count(n) AS n") == [{"n": 1}]
    database.close()


def test_browser_is_served_on_loopback_at_the_same_bolt_address(server):
    before = server.start()
    output = toss_db(server, "browser")
    assert server.status().browser in output
    assert before.password not in output
    with build_opener(ProxyHandler({})).open(server.status().browser) as page:
        assert b"Neo4j Browser" in page.read()
    assert listening(server) == ["127.0.0.1"] * 2
    assert server.start() == before


@pytest.mark.once
def test_an_import_leaves_a_process_to_warm_the_server_and_a_stop_ends_it(
    server, toss, monkeypatch
):
    def warmers():
        return [
            each for each in psutil.process_iter() if works_on(each.pid, server.home / "warming")
        ]

    monkeypatch.setenv("TOSS_HOME", str(server.home))
    assert toss("import", "demo").code == 0
    assert warmers() == []

    monkeypatch.delenv("TOSS_WARM")
    monkeypatch.setattr(background, "start_archiving", lambda *_: None)
    assert toss("import", "demo", "--replace").code == 0
    (warmer,) = warmers()
    assert server.start().password not in " ".join(warmer.cmdline())
    warmer.wait()
    assert (server.home / "warming.log").read_text() == ""

    server.stop()
    toss("db", "start")
    assert len(warmers()) == 1
    assert toss("find", "rainfall", "-p", 2, "--time-limit", 100).code == 0
    assert warmers() == []  # It does not compete with a user who is waiting.
    toss("db", "stop")
    assert (warmers(), processes(server)) == ([], [])
    monkeypatch.delenv("JAVA_TOOL_OPTIONS")  # As a user's server runs.
    # The start of the server, and its first plans, are not taken from the time limit.
    assert toss("find", "rainfall", "-p", 2, "--hops", 2, "--time-limit", 1).code == 0
    if sys.platform == "linux":
        threads = [one.id for one in psutil.Process(server.status().pid).threads()]
        first = next(p for p in map(psutil.Process, sorted(threads)) if p.name().startswith("C2"))
        assert first.nice() == 19


def test_stop_finds_its_own_server_and_spares_a_reused_process_id(server):
    server.start()
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as bystander:
        write_state(server.home, replace(read_state(server.home), pid=bystander.pid))
        assert server.status() is None
        assert "has stopped" in toss_db(server, "stop")
        assert bystander.poll() is None
        bystander.communicate(b"\n")
    assert processes(server) == []
    assert "not running" in toss_db(server, "stop")
    assert "is stopped" in toss_db(server, "status")


def test_a_failed_start_names_its_cause(tmp_path):
    (tmp_path / "settings.conf").write_text("no.such.setting=1\n")
    with pytest.raises(DatabaseError, match=r"no\.such\.setting"):
        LocalServer(tmp_path).start()
    assert processes(LocalServer(tmp_path)) == []


def test_a_damaged_state_file_is_a_stopped_server(tmp_path):
    (tmp_path / "server.json").write_text('{"pid": ')
    assert read_state(tmp_path) == State()
