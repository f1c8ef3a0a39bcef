import os
import signal
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import pytest

from tests.conftest import state_of
from toss_neo.client import open_database
from toss_neo.connection import Connection
from toss_neo.errors import DatabaseError, InputError, OutOfTimeError
from toss_neo.store.session.database import Database
from toss_neo.store.session.retries import begin

ENDLESS = "UNWIND range(1, 1000000) AS a UNWIND range(1, 1000000) AS b RETURN sum(a % b) AS sum"
ONE = "RETURN 1 AS one"


def routed(endpoint):
    return endpoint.uri.replace("bolt://", "neo4j://")


@pytest.fixture
def listener():
    """A port that takes connections and never answers."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield server


def test_the_environment_names_the_database_and_nothing_is_started(neo4j_env, endpoint):
    database = open_database(Connection())
    assert (database.uri, database.local) == (endpoint.uri, None)
    assert database.read("RETURN $x AS x", {"x": [1, "a"]}) == [{"x": [1, "a"]}]
    database.close()
    with pytest.raises(DatabaseError, match="closed"):
        database.read(ONE)


def test_a_read_cannot_write(database):
    with pytest.raises(DatabaseError) as caught:
        database.read("CREATE ()")
    assert caught.value.code == "Neo.ClientError.Statement.AccessMode"


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_the_state_of_a_read_changes_with_a_write_and_not_otherwise(database, endpoint, scheme):
    reader = Database(endpoint.uri.replace("bolt", scheme), endpoint.user, endpoint.password)
    before = state_of(reader)
    assert reader.read("MATCH (n) RETURN count(n)").state == before
    database.write("CREATE ()")
    assert reader.read(ONE).state != before
    assert state_of(reader) != before
    reader.close()


def test_a_read_that_a_write_overlaps_has_no_state(database):
    slow = "UNWIND range(1, 3000000) AS n RETURN sum(n) AS total"
    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(database.read, slow)
        while not reading.done():
            database.write("CREATE ()")
    assert reading.result().state is None


def test_a_failed_transaction_writes_nothing_and_is_not_repeated(database):
    calls = []

    def work(run):
        calls.append(run("CREATE ()", None))
        run("RETURN 1 / 0", None)

    with pytest.raises(DatabaseError, match="by zero"):
        database.transact(work)
    assert len(calls) == 1
    assert database.read("MATCH (n) RETURN n") == []


def test_running_out_of_memory_is_not_retried(database):
    calls = []

    def work(run):
        calls.append(1)
        run("UNWIND range(1, 100000000) AS i RETURN size(collect([i, i + 1, i + 2]))", None)

    with pytest.raises(DatabaseError, match="ran out of memory"):
        database.transact(work)
    assert calls == [1]


def test_a_deadlock_is_retried(database):
    database.write("CREATE (:Counter {id: 0, n: 0}), (:Counter {id: 1, n: 0})")
    both_hold_one, calls = threading.Barrier(2), []

    def count(first):
        def work(run):
            calls.append(first)
            add = "MATCH (c:Counter {id: $id}) SET c.n = c.n + 1"
            run(add, {"id": first})
            if calls.count(first) == 1:
                both_hold_one.wait(30)
            run(add, {"id": 1 - first})

        database.transact(work)

    with ThreadPoolExecutor(2) as pool:
        list(pool.map(count, [0, 1]))
    assert len(calls) > 2
    assert database.read("MATCH (c:Counter) RETURN c.n AS n") == [{"n": 2}, {"n": 2}]


@pytest.mark.parametrize("seconds", [-1, 0, 0.2])
def test_a_read_ends_at_its_time_limit(database, seconds):
    with pytest.raises(OutOfTimeError):
        database.read(ENDLESS, seconds=seconds)
    assert database.read(ONE) == [{"one": 1}]


def test_ctrl_c_ends_a_read_and_the_database_stays_usable(database):
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        database.read(ENDLESS, seconds=3)
    assert database.read(ONE) == [{"one": 1}]


def test_eight_routed_clients_each_read_their_own_writes(database, endpoint):
    shared = Database(routed(endpoint), endpoint.user, endpoint.password)

    def client(name):
        seen = []
        for _ in range(10):
            shared.write("CREATE (:Note {by: $by})", {"by": name})
            seen += shared.read("RETURN COUNT { (:Note {by: $by}) } AS n", {"by": name}, seconds=60)
        return [row["n"] for row in seen]

    assert shared.read(ONE).state  # Even the first read waits for the leader's bookmark.
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(client, range(8))) == [list(range(1, 11))] * 8
    shared.close()


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_closed_port(scheme):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        with pytest.raises(DatabaseError, match=r"Cannot reach.*refused"):
            Database(f"{scheme}://127.0.0.1:{unused.getsockname()[1]}", "neo4j", "secret")


def test_a_port_that_never_answers(listener):
    with pytest.raises(DatabaseError, match="no answer in 7 s"):
        Database(f"bolt://127.0.0.1:{listener.getsockname()[1]}", "neo4j", "secret")


def test_a_port_that_speaks_http(listener):
    def answer():
        with listener.accept()[0] as client:
            client.recv(100)
            client.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")

    threading.Thread(target=answer).start()
    with pytest.raises(DatabaseError, match="HTTP"):
        Database(f"bolt://127.0.0.1:{listener.getsockname()[1]}", "neo4j", "secret")


def test_a_wrong_password_is_tried_once(endpoint):
    # Three failures in a row lock the account, so a retry would fail the login that follows.
    for uri in (endpoint.uri, routed(endpoint)):
        with pytest.raises(DatabaseError, match="refused the user name or password") as caught:
            Database(uri, endpoint.user, "wrong-secret")
        assert "wrong-secret" not in str(caught.value)
    Database(endpoint.uri, endpoint.user, endpoint.password).close()


def test_a_missing_password(endpoint):
    with pytest.raises(DatabaseError, match="NEO4J_PASSWORD"):
        Database(endpoint.uri, endpoint.user, None)


def test_an_unknown_database(endpoint):
    for uri in (endpoint.uri, routed(endpoint)):
        with pytest.raises(DatabaseError, match="no database 'absent'"):
            Database(uri, endpoint.user, endpoint.password, "absent")


def test_tls_asked_of_a_server_without_it(endpoint):
    with pytest.raises(DatabaseError, match="only if it uses TLS"):
        Database(endpoint.uri.replace("bolt:", "bolt+s:"), endpoint.user, endpoint.password)


@pytest.mark.parametrize(
    "uri",
    [
        "bolt://neo4j:secret@127.0.0.1",
        "http://127.0.0.1/secret",
        "127.0.0.1:7687",
        "bolt://127.0.0.1:secret",
        "bolt://[secret",
        "bolt://",
        "bolt://127.0.0.1?password=secret",
        "neo4j://127.0.0.1?password=secret",
        "neo4j://127.0.0.1?secret",
    ],
)
def test_a_bad_uri_is_refused_without_being_quoted(uri):
    with pytest.raises(InputError, match="URI") as caught:
        Database(uri, "neo4j", None)
    assert "secret" not in str(caught.value)


def test_closing_beside_reads_that_were_given_up_raises_nothing(endpoint):
    for _ in range(10):
        database = Database(endpoint.uri, endpoint.user, endpoint.password)
        given = {"numbers": list(range(50_000))}
        reads = [begin(partial(database.read, "RETURN size($numbers)", given)) for _ in range(3)]
        database.close()
        with pytest.raises(DatabaseError, match="closed"):
            database.read("RETURN 1")
        assert len([read.get(timeout=60) for read in reads]) == 3  # None is left waiting.
