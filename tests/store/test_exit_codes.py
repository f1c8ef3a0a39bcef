"""What a person sees of a fault: exit code 3 and the cause, with no traceback and no password."""

import socket
import subprocess

import pytest

from tests.product import TOSS

PASSWORD = "a-wrong-secret"


def toss(*arguments):
    command = [*TOSS, *arguments]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def assert_fails_with(cause, *arguments):
    done = toss(*arguments)
    assert (done.returncode, done.stdout) == (3, "")
    assert cause in " ".join(done.stderr.split())
    assert done.stderr.startswith("Error: ")
    assert done.stderr.count("\n") == 1
    assert PASSWORD not in done.stderr


@pytest.fixture
def closed_port():
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{unused.getsockname()[1]}"


def test_a_closed_port(closed_port, monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", PASSWORD)
    assert_fails_with("refused", "info", "--uri", f"neo4j://{closed_port}")


def test_a_wrong_password(neo4j_env, monkeypatch):
    assert toss("info").stderr == ""  # A login also clears the count of failures before it.
    monkeypatch.setenv("NEO4J_PASSWORD", PASSWORD)
    assert_fails_with("user name or password", "find", "rain", "-p", "2")


def test_a_newer_format(neo4j_env, database):
    database.write("CREATE (:TossMeta {format: 2})")
    assert_fails_with("Upgrade toss-neo", "find", "rain", "-p", "2")


def test_no_network_for_the_first_download(closed_port, tmp_path, monkeypatch):
    monkeypatch.setenv("TOSS_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("TOSS_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("TOSS_MAVEN_MIRROR", f"http://{closed_port}")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    assert_fails_with("Cannot download Neo4j", "db", "start")
