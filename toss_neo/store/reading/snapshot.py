"""A reader for a search. It reuses what was fetched before, and notices a write that comes between.

Neo4j has no snapshot reads. But every read comes with a *bookmark* that names the last write, so
reads with the same bookmark saw the same graph.
"""

import io
import pickle
from collections import Counter
from collections.abc import Hashable
from contextlib import suppress
from copy import copy
from dataclasses import replace
from hashlib import blake2b
from typing import Any, NamedTuple, Self

from toss_neo.clock import Clock
from toss_neo.errors import DatabaseError, OutOfTimeError
from toss_neo.schema import Schema
from toss_neo.store.connection import Database, Row
from toss_neo.store.layout import Layout, layout_of
from toss_neo.store.reading.cache import SHORTEST_RESTART, Cache
from toss_neo.store.reading.reader import Reader
from toss_neo.store.statements import STORED_FORM, statement


class Source(NamedTuple):
    """Where searches read, and what they have read there before."""

    database: Database
    schema: Schema
    cache: Cache


class Snapshot(Reader):
    """The graph in one state.

    Attributes:
        memo: What has been fetched from that state.
        size: About how many objects and social edges it has.
    """

    def __init__(
        self, source: Source, clock: Clock | None = None, statistics: Counter[str] | None = None
    ) -> None:
        self._bookmarks: set[str] = set()
        self._first: frozenset[str] = frozenset()
        self._log: list[tuple[str, Row, int]] | None = []
        self._remembers = True
        super().__init__(source.database, source.schema, clock, statistics)
        self._first = frozenset(self._bookmarks)
        self._age = Clock(SHORTEST_RESTART)
        state = (self._first, self._layout) if self._first else None
        self.memo = source.cache.memo(state, self._uptime)

    def unremembered(self) -> Self:
        """The same reader, for a caller that keeps the rows in the memo in a form of its own."""
        other = copy(self)
        other._remembers = False
        return other

    def afresh(self, clock: Clock) -> Self:
        """The same reader for the verifier, who takes nothing from before and proves nothing."""
        other = self.unremembered()
        other.clock, other._log = clock, None
        return other

    def keep(self, key: Hashable, value: Any, size: int = 0) -> None:
        """Put what was just read in the memo, unless a write has come between.

        Another search could otherwise take it for the older state, with no read to tell it so.
        """
        if self._bookmarks == self._first:
            self.memo.put(key, value, size)

    def held_still(self, clock: Clock) -> bool:
        """Whether all that was read is true of one moment. `GraphChangedError` after an import.

        A write need not have touched it, and a busy database has writes all the time. So each read
        is then made again. If none differs, all were true in between the two rounds.
        """
        checker = self.afresh(clock)
        if self._first and self._bookmarks == self._first:
            if self._age.left() < 0:  # A bulk import starts the bookmarks again.
                with suppress(OutOfTimeError):
                    checker.check_for_imports()
            return True
        checker.check_for_imports()
        if self._log is None or self.memo.readers > 1:  # Some of the reads were another search's.
            return False
        return all(
            hash(_pickled(checker._read(text, parameters))) == digest
            for text, parameters, digest in self._log
        )

    def _read(self, text: str, parameters: Row) -> list[Row]:
        key = (text, blake2b(_pickled(parameters)).digest()) if self._remembers else None
        if key and (kept := self.memo.get(key)):
            return list(pickle.loads(kept))
        self.statistics["round_trips"] += 1
        # The write that a bookmark names may not have been applied yet, so each read waits for it.
        rows = self.database.read(
            text, parameters, seconds=self._seconds(), after=self._first, bookmarks=self._bookmarks
        )
        if self._log is not None:
            pickled = _pickled(rows)
            self._log.append((text, parameters, hash(pickled)))
            if key:
                self.keep(key, pickled, len(pickled))
        return rows

    def _statement(self, name: str, hops: int | None) -> str:
        return statement(name, self.schema, hops, closed=self._closed)

    def _read_layout(self) -> Layout:
        # Neo4j keeps counts by single labels only.
        counted = replace(self._mapped, object_label=self._mapped.object_labels[0])
        text = statement("network_size", counted)
        (row,) = self.database.read(text, seconds=self._seconds(), bookmarks=self._bookmarks)
        stored = self._mapped == STORED_FORM  # Imports write the stored form only.
        layout = layout_of(self.database, row["records"]) if stored else super()._read_layout()
        self.size = row["objects"], row["edges"]
        self._closed = row["closed"] and layout.schema == self._mapped
        return layout

    def _uptime(self) -> float:
        try:
            return float(self.afresh(self.clock).one("uptime")["seconds"] or 0)
        except DatabaseError:  # Not every user may ask.
            return 0


def _pickled(value: Any) -> bytes:
    """Bytes that are equal for equal rows. They never leave the process."""
    written = io.BytesIO()
    pickler = pickle.Pickler(written)
    pickler.fast = True  # Otherwise they would depend on which objects are shared.
    pickler.dump(value)
    return written.getvalue()
