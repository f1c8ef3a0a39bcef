"""One connection pool to one database, and the ways to run statements on it."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, TypeVar

import neo4j

from toss_neo.errors import DatabaseError, OutOfTimeError
from toss_neo.server import LocalServer, background
from toss_neo.store.session import faults
from toss_neo.store.session.bookmarks import Bookmarks, State
from toss_neo.store.session.drivers import open_driver
from toss_neo.store.session.records import rows_of
from toss_neo.store.session.retries import Retries, call_within

T = TypeVar("T")
Row = dict[str, Any]
Run = Callable[[str, Row | None], list[Row]]

_CONNECT_SECONDS = 7
_SECONDS_TO_SEND = 0.2  # After this long, a read is only waiting for its answer.
_LOCAL_CONNECT_SECONDS = 30  # It is known to run, but on a busy machine its first answer is slow.


class Rows(list[Row]):
    """What a read gave.

    Attributes:
        state: The one state of the database that it saw, or None if a write may have come between.
    """

    columns: tuple[str, ...]
    state: State | None


def open_local(server: LocalServer, name: str | None = None, **times: float | None) -> "Database":
    """Connect to a local server, which is started if need be."""
    endpoint = server.start()
    return Database(endpoint.uri, endpoint.user, endpoint.password, name, local=server, **times)


class Database:
    """A Neo4j database. It is safe to share among threads.

    Attributes:
        cold: Whether this connection started the server, and no search has run on it yet.
    """

    def __init__(
        self,
        uri: str,
        user: str,
        password: str | None,
        name: str | None = None,
        *,
        local: LocalServer | None = None,
        connect_timeout: float | None = None,
        retry_time: float | None = None,
    ) -> None:
        self.uri = uri
        self.local, self.cold = local, False
        self._name = name
        seconds = connect_timeout or (_LOCAL_CONNECT_SECONDS if local else _CONNECT_SECONDS)
        self._open = partial(open_driver, user=user, password=password, name=name, seconds=seconds)
        self._retry_time = retry_time
        self._driver = self._open(uri)
        self._retired: list[neo4j.Driver] = []
        self._closed = False
        self._under_way: set[int] = set()
        self._moving = threading.Lock()
        self._routed = uri.lower().startswith("neo4j")
        self._bookmarks = Bookmarks(self._routed)
        self._has_written = False

    def read(
        self, text: str, parameters: Row | None = None, *, seconds: float | None = None
    ) -> Rows:
        """Run `text` in a read transaction. After `seconds`, raise `OutOfTimeError`."""
        deadline = None if seconds is None else time.monotonic() + seconds

        def attempt() -> Rows:
            left = None if deadline is None else deadline - time.monotonic()
            if left is not None and left <= 0:
                raise OutOfTimeError
            awaited, applied = self._awaited(), self._bookmarks.applied()
            # An auto-commit query takes one round trip, where a managed transaction takes three.
            with self._session(neo4j.READ_ACCESS, awaited) as session:
                result = session.run(neo4j.Query(text, timeout=left), parameters)
                rows = Rows(rows_of(result))
                own = session.last_bookmarks().raw_values
            self._bookmarks.record(awaited, own)
            rows.columns = result.keys()
            rows.state = own if own and own <= awaited | applied else None
            return rows

        try:
            return call_within(seconds, lambda: self._retry(attempt, deadline))
        except faults.CypherError as error:
            if seconds is not None and error.code.endswith("TimedOutClientConfiguration"):
                raise OutOfTimeError from None
            raise

    @property
    def can_tell_states(self) -> bool:
        """Whether the next read will know its state, if nobody has written since the last."""
        return bool(self._bookmarks.awaited() or self._bookmarks.applied())

    def write(self, text: str, parameters: Row | None = None) -> list[Row]:
        """Run `text` in a write transaction."""
        return self.transact(lambda run: run(text, parameters))

    def transact(self, work: Callable[[Run], T]) -> T:
        """Call `work(run)` in one write transaction. After a transient error it is called again."""

        def attempt() -> T:
            awaited, self._has_written = self._awaited(), True
            with self._session(neo4j.WRITE_ACCESS, awaited) as session:
                with session.begin_transaction() as tx:
                    done = work(lambda text, parameters: rows_of(tx.run(text, parameters)))
                self._bookmarks.record(awaited, session.last_bookmarks().raw_values)
            return done

        return self._retry(attempt)

    @contextmanager
    def holding(self, text: str, *, seconds: float = 0) -> Iterator[None]:
        """Run `text`, hold the locks that it took during the block, and then roll it back.

        The server gives up after `seconds`. With 0 it never does, whatever its own limit.
        Planning, which is slow on a server that has just started, comes before that time.
        """

        def begin() -> neo4j.Session:
            session = self._session(neo4j.WRITE_ACCESS, self._awaited())
            try:
                if seconds:
                    session.run(f"EXPLAIN {text}").consume()
                session.begin_transaction(timeout=seconds).run(text).consume()
            except BaseException:
                session.close()
                raise
            return session

        session = self._retry(begin)
        try:
            yield
        finally:
            with suppress(*faults.DRIVER_ERRORS):  # A lost connection has rolled back already.
                session.close()

    def end_warming(self) -> None:
        """A user is waiting, whose own question warms the server as well as a rehearsal does."""
        if self.local:
            background.stop_warming(self.local.home)

    def close(self) -> None:
        """Close every connection."""
        self._closed = True
        # A read that was given up may still be writing to its connection, as closing that does too.
        deadline = time.monotonic() + _SECONDS_TO_SEND
        while self._under_way and time.monotonic() < deadline:
            time.sleep(0.005)
        for driver in (self._driver, *self._retired):
            with suppress(BufferError):  # The driver's sign that the two met all the same.
                driver.close()

    def _session(self, access: str, after: State) -> neo4j.Session:
        if self._closed:
            raise DatabaseError("This connection is closed. Open another with toss_neo.connect().")
        return self._driver.session(
            database=self._name,
            default_access_mode=access,
            bookmarks=neo4j.Bookmarks.from_raw_values(after) if after else None,
            fetch_size=-1,
        )

    def _retry(self, attempt: Callable[[], T], deadline: float | None = None) -> T:
        retries = Retries(self._retry_time, self._routed, deadline)
        while True:
            driver = self._driver
            try:
                with self._counted():
                    return attempt()
            except faults.DRIVER_ERRORS as error:
                if faults.is_transient(error):
                    self._bookmarks.forget()
                silent = isinstance(error, neo4j.exceptions.ConnectionAcquisitionTimeoutError)
                pause = retries.pause_after(error)
                if pause is None:
                    raise faults.explain_failure(error, self.uri, self._name) from None
            time.sleep(pause)
            if self.local and not self._closed:
                began = time.monotonic()
                self._follow(self.local)
                retries.discount(time.monotonic() - began)
            elif silent:
                self._replace(driver)

    @contextmanager
    def _counted(self) -> Iterator[None]:
        self._under_way.add(thread := threading.get_ident())
        try:
            yield
        finally:
            self._under_way.discard(thread)

    def _replace(self, driver: neo4j.Driver) -> None:
        """Start a new pool, since each dead connection in the old one would cost a whole wait."""
        with self._moving, suppress(DatabaseError):  # The next attempt reports the fault.
            if self._driver is driver and not self._closed:
                self._driver = self._open(self.uri)
                self._retired.append(driver)  # Other threads may be in a transaction on it.

    def _follow(self, server: LocalServer) -> None:
        """Wait out a restart of the local server, as a bulk import makes, and find it again."""
        status = server.settled_status()
        if status is None:
            raise DatabaseError(
                f"The local server has stopped; {server.home / 'server.log'} may say why. "
                "Run the command again, or `toss db start`."
            )
        with self._moving:
            if status.uri != self.uri:
                stale, self._driver, self.uri = self._driver, self._open(status.uri), status.uri
                stale.close()

    def _awaited(self) -> State:
        """The bookmarks for the next transaction.

        One server cannot lag behind itself, so it can do without. In a cluster the leader is asked
        how far it has come, so that a read on a secondary sees what anyone has written.
        """
        if (awaited := self._bookmarks.awaited()) is not None:
            return awaited
        leader = State()
        # With no leader to be had the secondaries can still answer, though not for our own writes.
        with suppress(*() if self._has_written else faults.DRIVER_ERRORS):
            if self._routed:
                with self._session(neo4j.WRITE_ACCESS, leader) as session:
                    session.run("RETURN 1").consume()
                    leader = session.last_bookmarks().raw_values
        return self._bookmarks.start_from(leader)
