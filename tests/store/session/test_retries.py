"""Connections to a real server through a load balancer that is slow, forgetful or down."""

from concurrent.futures import ThreadPoolExecutor, wait

import pytest

from tests.store.proxy import Proxy
from toss_neo.client import open_database
from toss_neo.connection import Connection
from toss_neo.errors import DatabaseError
from toss_neo.store.session import drivers

ONE, ROWS = "RETURN 1 AS one", [{"one": 1}]


@pytest.fixture
def proxy(endpoint):
    proxy = Proxy(endpoint.uri)
    yield proxy
    proxy.close()


@pytest.fixture
def connect(proxy, endpoint, request):
    def connect(scheme="bolt", **times):
        uri = f"{scheme}://{proxy.address}"
        database = open_database(Connection(uri, password=endpoint.password, **times))
        request.addfinalizer(database.close)
        return database

    return connect


def test_routed_or_patient_clients_outlast_an_outage_that_ends_the_others(proxy, connect):
    patient = [connect("neo4j"), connect(retry_time=60)]
    hasty = [connect(), connect("neo4j", retry_time=0)]
    proxy.down = True
    proxy.hang_up()
    with ThreadPoolExecutor(4) as pool:
        waiting = [pool.submit(database.write, ONE) for database in patient]
        for failed in [pool.submit(database.write, ONE) for database in hasty]:
            assert "Lost the connection" in str(failed.exception())
        assert not wait(waiting, timeout=1).done
        proxy.down = False
        assert [each.result() for each in waiting] == [ROWS, ROWS]


def test_an_outage_that_fills_the_time_limit_is_reported_as_an_outage(proxy, connect):
    database = connect("neo4j")
    proxy.down = True
    proxy.hang_up()
    with pytest.raises(DatabaseError, match="Lost the connection"):
        database.read(ONE, seconds=3)


@pytest.mark.timeout(45)  # Less than the wait for an election.
def test_a_closed_port_is_not_taken_for_an_election(proxy, connect):
    database = connect("neo4j")
    proxy.close()
    with pytest.raises(DatabaseError, match="Lost the connection"):
        database.read(ONE)


def test_the_user_says_how_long_a_slow_server_may_take(proxy, connect, neo4j_env, toss):
    proxy.delay = 1
    ran = toss("info", "--uri", f"bolt://{proxy.address}", "--connect-timeout", 0.2)
    assert ran.code == 3
    assert "no answer in 0.2 s" in ran.err
    proxy.delay = 7.5
    assert connect(connect_timeout=60).read(ONE) == ROWS


def test_a_connection_that_was_reset_at_rest_is_not_used(proxy, connect, monkeypatch):
    monkeypatch.setattr(drivers, "_IDLE_SECONDS", 0)
    database = connect(retry_time=0)
    proxy.hang_up()
    assert database.write(ONE) == ROWS


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_connections_that_were_dropped_in_silence_are_replaced(proxy, connect, monkeypatch, scheme):
    monkeypatch.setattr(drivers, "_IDLE_SECONDS", 0)
    database = connect(scheme, connect_timeout=2, retry_time=1)
    with database.holding(ONE), database.holding(ONE), database.holding(ONE):
        pass  # The pool now has three.
    proxy.forget()
    assert database.read(ONE) == ROWS
