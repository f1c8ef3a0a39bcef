"""Send reads that do not depend on each other side by side, before they are asked for.

The code that needs them stays a plain sequence of reads. Each merely finds its rows on their way.
"""

from collections import Counter
from collections.abc import Hashable
from contextlib import suppress

from toss_neo.errors import DatabaseError
from toss_neo.store.session.bookmarks import State
from toss_neo.store.session.database import Database, Row, Rows
from toss_neo.store.session.retries import Outcome, begin, finish

_MOST_AT_ONCE = 8  # Each takes a connection.


class ReadAhead:
    """The reads of one search.

    It counts them as `round_trips`, and as `waits` the times that it needs a new answer from the
    server. Reads that travel together make one wait.
    """

    def __init__(self, database: Database, statistics: Counter[str]) -> None:
        self._database, self._statistics = database, statistics
        self._sent: dict[Hashable, tuple[Outcome, int]] = {}

    def send(self, key: Hashable, text: str, parameters: Row, seconds: float | None) -> None:
        """Start a read, unless it or too many others are under way."""
        waits = self._statistics["waits"]
        if key in self._sent or sum(at == waits for _, at in self._sent.values()) >= _MOST_AT_ONCE:
            return
        self._statistics["round_trips"] += 1
        outcome = begin(lambda: self._database.read(text, parameters, seconds=seconds))
        self._sent[key] = outcome, waits

    def read(
        self, key: Hashable, text: str, parameters: Row, seconds: float | None, state: State | None
    ) -> Rows:
        """The rows that were sent for, if they are of this `state`, and otherwise new ones."""
        if sent := self._sent.pop(key, None):
            self._statistics["waits"] += sent[1] == self._statistics["waits"]
            with suppress(DatabaseError):  # If the fault has not passed, the next read reports it.
                rows: Rows = finish(sent[0], seconds)
                if state and rows.state == state:
                    return rows
        self._statistics.update(["round_trips", "waits"])
        return self._database.read(text, parameters, seconds=seconds)

    def forget(self) -> None:
        """Let what is under way end unwatched."""
        self._sent.clear()
