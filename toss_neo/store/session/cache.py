"""What searches have fetched, kept for as long as the database is provably unchanged."""

import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import Lock
from typing import Any

from toss_neo.limits import CACHE_MB
from toss_neo.store.session.bookmarks import SHORTEST_RESTART

MEGABYTE = 10**6
_ENTRY_BYTES = 400  # What Python spends on a key, an array's header and a place in the order.


class Memo:
    """What was fetched from one state of the database. The least recently used goes first.

    Attributes:
        readers: How many searches have used it.
    """

    def __init__(self, limit: int) -> None:
        self.readers = 0
        self._room = self._limit = limit
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = Lock()

    def get(self, key: Hashable) -> Any:
        """The value, which nobody may change, or None."""
        with self._lock:
            if (entry := self._entries.get(key)) is None:
                return None
            self._entries.move_to_end(key)
            return entry[0]

    def put(self, key: Hashable, value: Any, size: int = 0) -> None:
        """Keep a value of `size` bytes, if it can fit."""
        size += _ENTRY_BYTES
        with self._lock:
            if size > self._limit or key in self._entries:
                return
            self._entries[key] = value, size
            self._room -= size
            while self._room < 0:
                self._room += self._entries.popitem(last=False)[1][1]


class Cache:
    """The memo of the newest state that a search has seen. It is safe to share among threads."""

    def __init__(self, megabytes: int = CACHE_MB) -> None:
        self._limit = megabytes * MEGABYTE
        self._state: Hashable = None
        self._memo = Memo(self._limit)
        self._seen = 0.0
        self._lock = Lock()

    @property
    def newest(self) -> Memo:
        """The memo that the next search will get, unless the database has changed."""
        return self._memo

    def memo(self, state: Hashable, uptime: Callable[[], float]) -> Memo:
        """The memo for a state of the database, which is None if it is not known.

        A store that was exchanged can repeat the state of the one before. So after a pause, what
        is kept is trusted only if the database's `uptime` shows that it has not been restarted.
        """
        now = time.time()  # Unlike a monotonic clock, this runs on while the machine sleeps.
        pause = now - self._seen
        known = state is not None and state == self._state
        trusted = known and (abs(pause) < SHORTEST_RESTART or 0 < pause < uptime())
        with self._lock:
            if not trusted or state != self._state:
                self._state, self._memo = state, Memo(self._limit)
            self._seen = now
            self._memo.readers += 1
            return self._memo
