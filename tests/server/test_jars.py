import hashlib
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from toss_neo.errors import DatabaseError
from toss_neo.server.jars import Jar, fetch, locked

CONTENT = b"a jar" * 50_000
JAR = Jar(hashlib.sha256(CONTENT).hexdigest(), len(CONTENT), "org/example/1/example-1.jar")


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TOSS_CACHE", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return tmp_path


@pytest.fixture
def replies(monkeypatch):
    """A mirror that sends these bodies in turn, each under the length of the true jar."""
    bodies = []

    class Mirror(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200 if self.path == f"/maven/{JAR.path}" else 404)
            self.send_header("Content-Length", str(JAR.size))
            self.end_headers()
            self.wfile.write(bodies.pop(0))

    with ThreadingHTTPServer(("127.0.0.1", 0), Mirror) as mirror:
        threading.Thread(target=mirror.serve_forever, args=[0.01]).start()
        monkeypatch.setenv("TOSS_MAVEN_MIRROR", f"http://127.0.0.1:{mirror.server_port}/maven/")
        yield bodies
        mirror.shutdown()


def test_a_jar_is_downloaded_once(replies):
    replies += [CONTENT, CONTENT]
    assert fetch([JAR]) == fetch([JAR])
    assert fetch([JAR])[0].read_bytes() == CONTENT
    assert len(replies) == 1


def test_a_download_cut_short_and_a_damaged_cache_mend_themselves(replies):
    replies += [CONTENT[:1000], CONTENT, CONTENT]
    (file,) = fetch([JAR])
    file.write_bytes(CONTENT[::-1])
    assert fetch([JAR])[0].read_bytes() == CONTENT
    assert replies == []


def test_a_wrong_checksum_is_never_kept(replies, cache):
    replies += [CONTENT[::-1]] * 3
    with pytest.raises(DatabaseError, match=r"example-1\.jar failed its checksum"):
        fetch([JAR])
    assert list(cache.rglob("example*")) == []


def test_no_network_names_the_cause_and_the_ways_out(monkeypatch):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        monkeypatch.setenv("TOSS_MAVEN_MIRROR", f"http://127.0.0.1:{unused.getsockname()[1]}")
        with pytest.raises(DatabaseError, match=r"refused.*TOSS_MAVEN_MIRROR.*--uri"):
            fetch(locked("neo4j-5.26"))


@pytest.mark.parametrize("address", ["http://me:secret@127.0.0.1", "secret"])
def test_a_bad_mirror_is_not_quoted(monkeypatch, address):
    monkeypatch.setenv("TOSS_MAVEN_MIRROR", address)
    with pytest.raises(DatabaseError, match="not valid") as caught:
        fetch([JAR])
    assert "secret" not in str(caught.value)
