"""One real Neo4j for the whole run: a container where Docker answers, else the local server."""

import gc
import os
import secrets
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from tempfile import TemporaryDirectory

import docker
import pytest

import toss_neo
from toss_neo.demo import FOLDER
from toss_neo.importers import read_tables
from toss_neo.server import Endpoint, LocalServer, class_archive
from toss_neo.server.java import class_path
from toss_neo.server.releases import choose_release
from toss_neo.store.session.database import Database

# These choose and fetch a server. Any other variable of the user's could lead to a real graph.
HARMLESS = {"TOSS_NEO4J_VERSION", "TOSS_MAVEN_MIRROR", "TOSS_CACHE"}
# A test's server lives too briefly to repay Java's optimizing compiler, its check of classes or a
# concurrent collector. Without that compiler, the room for machine code would shrink to too little.
QUICK_JAVA = (
    "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=240m -XX:+UseParallelGC "
    "-XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote"
)


@cache
def docker_answers():
    """Whether an engine runs here. A remote one would bind the port to its own loopback."""
    try:
        if not os.environ.get("DOCKER_HOST", "unix:").startswith(("unix:", "npipe:")):
            return False
        client = docker.from_env(timeout=5)
        return client.info()["OSType"] == "linux"
    except (docker.errors.DockerException, OSError):
        return False


def pytest_configure(config):
    config.addinivalue_line("markers", "neo4j: uses a real Neo4j (set automatically)")
    config.addinivalue_line("markers", "servers: starts servers of its own, and is slow")
    config.addinivalue_line("markers", "once: slow, so it is left out of CI's second set-up")
    # A script starts its background jobs with Ctrl-C ignored, and children would inherit that.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    for name in list(os.environ):
        if name.startswith(("NEO4J_", "TOSS_")) and name not in HARMLESS:
            del os.environ[name]
    os.environ.update(TOSS_NEO4J_HEAP="512m", TOSS_NEO4J_PAGECACHE="128m", TOSS_WARM="0")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Each command would compile the source anew.
    os.environ.setdefault("JAVA_TOOL_OPTIONS", QUICK_JAVA)


def pytest_sessionstart(session):
    """A whole run starts dozens of servers, which repays making the archive of classes first."""
    config, release = session.config, choose_release()
    if config.option.file_or_dir or config.option.keyword or "neo4j" in config.option.markexpr:
        return
    if hasattr(config, "workerinput"):
        return
    class_path(release)
    if not class_archive.is_made(release):
        with TemporaryDirectory() as home:
            try:
                with toss_neo.connect(server := LocalServer(home)) as graph:
                    graph.load(read_tables(FOLDER))
                    graph.warm()
            finally:
                server.stop()
            if class_archive.take_list(server.home, release):
                class_archive.make(release)


def pytest_report_header():
    source = "testcontainers" if docker_answers() else "the local server (no Docker engine answers)"
    return f"neo4j: {choose_release().name} from {source}"


@pytest.hookimpl(tryfirst=True)  # Before `-m` selects.
def pytest_collection_modifyitems(items):
    for item in items:
        if "endpoint" in item.fixturenames or item.get_closest_marker("servers"):
            item.add_marker("neo4j")
        if "browser" in item.fixturenames:
            item.add_marker("once")
    # Whole files that start servers go first, so that no worker is left alone with one at the end.
    slow = {item.path for item in items if item.get_closest_marker("servers")}
    items.sort(key=lambda item: item.path not in slow)


def pytest_collection_finish():
    gc.freeze()  # Or each full collection would walk through all the modules and tests again.


@pytest.fixture(scope="session", autouse=True)
def _scratch_home(tmp_path_factory):
    """A test that gives no URI gets a scratch server, never the user's."""
    os.environ["TOSS_HOME"] = str(tmp_path_factory.mktemp("home"))
    server = LocalServer()
    yield
    server.stop()


@pytest.fixture(scope="session")
def endpoint(tmp_path_factory):
    """The shared server: `.uri`, `.user` and `.password`."""
    if docker_answers():
        from tests.container import LoopbackNeo4j

        with LoopbackNeo4j(choose_release(), secrets.token_hex(16)) as container:
            yield Endpoint(container.get_connection_url(), container.username, container.password)
    else:
        server = LocalServer(tmp_path_factory.mktemp("shared"))
        yield server.start()
        server.stop()


@pytest.fixture
def database(endpoint):
    """A `Database` on the shared server, emptied."""
    database = Database(endpoint.uri, endpoint.user, endpoint.password)
    empty(database)
    yield database
    database.close()


@pytest.fixture
def neo4j_env(database, endpoint, monkeypatch):
    """Point the command and `toss_neo.connect()` at the shared server, emptied."""
    monkeypatch.setenv("NEO4J_URI", endpoint.uri)
    monkeypatch.setenv("NEO4J_USERNAME", endpoint.user)
    monkeypatch.setenv("NEO4J_PASSWORD", endpoint.password)


def empty(database):
    """Delete all data. Indexes stay: dropping them would have every query planned again."""
    for match in ("MATCH ()-[it]->()", "MATCH (it)"):
        delete = f"{match} WITH it LIMIT 20000 DELETE it RETURN count(*) AS count"
        while database.write(delete)[0]["count"]:
            pass


def state_of(database):
    """The state that a database is in, while nobody writes."""
    database.read("RETURN 1")
    state = database.read("RETURN 1").state
    assert state
    return state


@contextmanager
def writing(write, pause):
    """Call `write` again and again during the block, with so many seconds between."""
    done = threading.Event()

    def keep_writing():
        while not done.wait(pause):
            write()

    with ThreadPoolExecutor(1) as pool:
        writer = pool.submit(keep_writing)
        try:
            yield
        finally:
            done.set()
        writer.result()
