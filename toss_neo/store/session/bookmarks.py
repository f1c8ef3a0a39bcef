"""Tell which state of the database a read saw.

Neo4j reads committed data and gives no snapshot: a write can land in the middle of a statement,
and is applied piece by piece. But each transaction ends with a *bookmark*, which names the last
write that has been committed, and a write gets its number before any of it is applied. A
transaction that is given a bookmark waits until all writes up to that one are applied whole. So a
read that ends with the bookmark that it waited for saw exactly that state.

The manual calls bookmarks opaque, so they are only compared for equality. The rest is from
`TransactionIdTracker` and `InternalTransactionCommitProcess` in the source of 5.26 and 2026.08.
"""

import time
from threading import Lock

State = frozenset[str]

# No database is stopped, given another store and started again in this many seconds.
SHORTEST_RESTART = 1.0


class Bookmarks:
    """What the next transaction on one database waits for. It is safe to share among threads.

    A store that was restored or rebuilt may never reach an old bookmark, so none is used after a
    pause or a failure.
    """

    def __init__(self, routed: bool) -> None:
        self._routed = routed
        self._latest = self._applied = State()
        self._since = 0.0
        self._lock = Lock()

    def awaited(self) -> State | None:
        """The latest bookmarks, or None if they are too old to be trusted."""
        # Unlike a monotonic clock, this runs on while the machine sleeps.
        return self._latest if abs(time.time() - self._since) < SHORTEST_RESTART else None

    def start_from(self, bookmarks: State) -> State:
        """Put these in the place of the old ones."""
        with self._lock:
            self._latest, self._since = bookmarks, time.time()
        return bookmarks

    def forget(self) -> None:
        """Trust nothing from before a failure."""
        self._since, self._applied = 0.0, State()

    def applied(self) -> State:
        """A state that a single server is known to have applied, so that no read need wait."""
        return State() if self._routed else self._applied

    def record(self, awaited: State, own: State) -> None:
        """Note a transaction that has ended."""
        with self._lock:
            self._latest, self._applied = (self._latest - awaited) | own, awaited or self._applied
            # A secondary's answer says nothing of how far the leader has come.
            self._since = self._since if self._routed else time.time()
