"""A reader for a search. It reuses what was fetched before, and knows whether it saw one state.

Reads that saw different states prove nothing together, even if each gives the same rows again: a
value may change and change back. So after a write, all of them are made again in a moment between
two writes, and the search goes on with those rows.
"""

import io
import pickle
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, field, replace
from datetime import datetime
from hashlib import blake2b
from itertools import count
from math import inf
from typing import Any, NamedTuple, Self, TypeVar

from toss_neo.clock import Clock
from toss_neo.errors import DatabaseError, InputError
from toss_neo.schema import STORED_FORM, Schema
from toss_neo.store.session.bookmarks import SHORTEST_RESTART, State
from toss_neo.store.session.cache import Cache
from toss_neo.store.session.database import Database, Row, Rows
from toss_neo.store.session.faults import CypherError
from toss_neo.store.session.read_ahead import ReadAhead
from toss_neo.store.session.reader import Reader, Step
from toss_neo.store.session.statements import joined, statement
from toss_neo.store.session.stored_format import Layout, layout_of

T = TypeVar("T")
Key = tuple[str, bytes]  # A text, and a digest of its parameters.

# Reads are made again one by one at first, which needs no new plan. Joined, they take a third of
# the time, and so fit between more frequent writes. Neo4j plans this many in about a second.
_TRIES_ONE_BY_ONE = 2
_MOST_JOINED = 16
# Where writes never pause, facts are taken for steady once they have held at so many looks.
_LOOKS = 10
_TRIES_A_LOOK = 3
# On a server that was started for it, a search's first statements load Neo4j's planner. That is
# part of the start, so up to this much of each wait is not taken from the time limit.
_COLD_SECONDS = 10


class Source(NamedTuple):
    """Where searches read, what they have read there before, and the moment that they share."""

    database: Database
    schema: Schema
    cache: Cache
    now: datetime | None = None
    warnings: tuple[str, ...] = ()  # About the schema, for every answer.


class _Read(NamedTuple):
    key: Key
    parameters: Row
    columns: tuple[str, ...]
    digest: int
    afresh: bool


@dataclass
class _Log:
    """The reads of a snapshot and of its copies, and the state that all saw, if they did."""

    state: State | None = None
    reads: list[_Read] = field(default_factory=list)
    replayed: dict[Key, bytes] = field(default_factory=dict)


class _SentError(Exception):
    """Ends a step that was run only to learn its first read."""


class Snapshot(Reader):
    """The graph in one state, for as long as `state` is not None.

    The first reads of the `opening` steps travel with its own first read.

    Attributes:
        memo: What has been fetched from that state.
        size: About how many objects and social edges it has.
        tasks: How many task nodes it has.
        imported: Whether an import wrote it.
    """

    def __init__(
        self,
        source: Source,
        clock: Clock | None = None,
        statistics: Counter[str] | None = None,
        log: _Log | None = None,
        opening: Sequence[Step] = (),
    ) -> None:
        statistics = Counter() if statistics is None else statistics
        self._ahead, self._opening = ReadAhead(source.database, statistics), opening
        self._only_sends = False
        self._cache, self._log = source.cache, log or _Log()
        self._remembers, self._logs, self._afresh = True, True, False
        self._age = Clock(SHORTEST_RESTART)
        super().__init__(source.database, source.schema, clock, statistics, source.now)

    @property
    def state(self) -> State | None:
        """The one state that all its reads saw, or None if there was none."""
        return self._log.state

    def unremembered(self) -> Self:
        """The same reader, for a caller that keeps the rows in the memo in a form of its own."""
        other = copy(self)
        other._remembers = False
        return other

    def afresh(self, clock: Clock) -> Self:
        """The same reader for the verifier, who takes nothing that was fetched for the search."""
        other = self.unremembered()
        other.clock, other._afresh = clock, True
        return other

    def aside(self) -> Self:
        other = copy(self)
        other._logs = False
        return other

    def send_ahead(self, *steps: Step) -> None:
        if self._log.reads and not self.state:  # Such rows would only be read again.
            return
        sender = copy(self)
        sender._only_sends, sender.warnings = True, []
        for step in steps:
            with suppress(_SentError, InputError):
                step(sender)

    def keep(self, key: Hashable, value: Any, size: int = 0) -> None:
        """Put what was just read in the memo, unless a write has come between.

        Another search could otherwise take it for the older state, with no read to tell it so.
        """
        if self.state:
            self.memo.put(key, value, size)

    def held_still(self, clock: Clock, *, until_now: bool = False) -> bool:
        """Whether all its reads saw one state or, `until_now`, nothing has been written since."""
        # A bulk import numbers the writes anew, so its state may look like the one before.
        if self.state and (until_now or self._age.left() < 0):
            now = self.database.read(self._size_statement(), seconds=self.under(clock)._seconds())
            if self._layout_in(now[0]) != self._layout or (until_now and now.state != self.state):
                self._log.state = None
        return self.state is not None

    def again(self, clock: Clock, *, only_afresh: bool = False, tries: float = inf) -> "Snapshot":
        """A snapshot that holds the rows of the same reads, all made between two writes.

        Raises `OutOfTimeError` if there is no such moment. If the `tries` end first, it holds the
        rows of the last one, and has no state.
        """
        first, *others = self._log.reads
        reads = {one.key: one for one in others if one.afresh or not only_afresh}
        log = self.under(clock)._replayed([first, *reads.values()], tries)
        source = Source(self.database, self._mapped, Cache(), self.now)
        snapshot = Snapshot(source, clock, self.statistics, log)
        snapshot.clock = self.clock
        if not only_afresh and snapshot.agrees_with(self):
            log.reads += [one for one in others if not one.afresh]
            snapshot.warnings += self.warnings
        return snapshot

    def agrees_with(self, earlier: "Snapshot") -> bool:
        """Whether a search would be given here just what it was given by an earlier snapshot."""
        rows, searched = self._log.replayed, [one for one in earlier._log.reads if not one.afresh]
        # What other searches have put in the memo is in no log.
        alone = earlier.memo.readers == 1
        return alone and all(hash(rows.get(one.key)) == one.digest for one in searched)

    def _replayed(self, reads: Sequence[_Read], tries: float) -> _Log:
        singly = [(one.key[0], one.parameters) for one in reads]
        parts = [(one.key[0], one.parameters, one.columns) for one in reads]
        together = [joined(parts[at:][:_MOST_JOINED]) for at in range(0, len(parts), _MOST_JOINED)]
        for done in count(1):
            statements = singly if done <= _TRIES_ONE_BY_ONE < tries / 2 else together
            answers, states = [], set()
            try:
                for text, parameters in statements:
                    self.statistics["round_trips"] += 1
                    answers.append(self.database.read(text, parameters, seconds=self._seconds()))
                    states.add(answers[-1].state)
                    if (None in states or len(states) > 1) and done < tries:
                        break
                else:
                    break
            except CypherError as error:  # A write may delete what a statement is reading.
                if not error.code.endswith(".EntityNotFound"):
                    raise
        found = answers if statements is singly else [r for (a,) in answers for r in a["reads"]]
        rows = {one.key: _pickled(one.columns, own) for one, own in zip(reads, found, strict=True)}
        return _Log(states.pop() if len(states) == 1 else None, [], rows)

    def _read(self, text: str, parameters: Row) -> list[Row]:
        log, key = self._log, _key(text, parameters)
        pickled = log.replayed.get(key) or (self._remembers and self.memo.get(key))
        if self._only_sends:
            if not pickled:
                self._ahead.send((key, self._afresh), text, parameters, self._seconds())
            raise _SentError
        if pickled:
            columns, values = pickle.loads(pickled)
            rows = [dict(zip(columns, row, strict=True)) for row in values]
        else:
            ticket, seconds = (key, self._afresh), self._seconds()
            with self.clock.paused(self._free_seconds):
                rows = read = self._ahead.read(ticket, text, parameters, seconds, log.state)
            columns, pickled = read.columns, _pickled(read.columns, read)
            if self._logs and read.state != log.state:
                log.state = None
            if self._remembers and (self._logs or read.state == log.state):
                self.keep(key, pickled, len(pickled))
        if self._logs:
            log.reads.append(_Read(key, parameters, columns, hash(pickled), self._afresh))
        return rows

    @property
    def _free_seconds(self) -> float:
        return _COLD_SECONDS if self.database.cold else 0

    def _seconds(self) -> float | None:
        left = super()._seconds()
        return left and left + self._free_seconds

    def _statement(self, name: str, hops: int | None) -> str:
        return statement(name, self.schema, hops, closed=self._closed)

    def _read_layout(self) -> Layout:
        text, log = self._size_statement(), self._log
        if log.reads:  # It is asked whether an import has come between.
            return self._layout_in(self.database.read(text, seconds=self._seconds())[0])
        if not log.replayed:
            first = self._first_read(text)
            log.state = first.state
            log.replayed[_key(text, {})] = _pickled(first.columns, first)
        (row,) = self._read(text, {})
        self._layout = layout = self._layout_in(row)
        self.schema, self.size = layout.schema, (row["objects"], row["edges"])
        self.tasks, self.imported = row["tasks"], layout.generation is not None
        self._closed = row["closed"] and layout.schema == self._mapped
        self.memo = self._cache.memo(log.state and (log.state, layout), self._uptime)
        self.kinds = layout.kinds
        self.send_ahead(*self._opening)
        return layout

    def _first_read(self, text: str) -> Rows:
        """The opening goes with it, on the guess that the graph is laid out as it usually is."""
        self.schema, self.kinds, self._closed = self._mapped, {}, False
        self.memo = self._cache.newest
        for _ in range(2):  # With no state, it may only have been the first to hear of a write.
            if self.database.can_tell_states:
                self.send_ahead(*self._opening)
            self.statistics["waits"] += 1
            with self.clock.paused(self._free_seconds):
                first = self.database.read(text, seconds=self._seconds())
            if first.state:
                break
            self._ahead.forget()
        return first

    def _size_statement(self) -> str:
        # Neo4j keeps counts by single labels only.
        counted = replace(self._mapped, object_label=self._mapped.object_labels[0])
        return statement("network_size", counted)

    def _layout_in(self, row: Row) -> Layout:
        stored = self._mapped == STORED_FORM  # Imports write the stored form only.
        return layout_of(self.database, row["records"]) if stored else Layout(self._mapped, None)

    def _uptime(self) -> float:
        reader = self.afresh(self.clock).aside()
        try:
            database = server = reader.one("server_start")
            if not server["community"]:
                database = reader.one("database_start", name=server["database"])
        except DatabaseError:  # Not every user may ask.
            return 0
        return float(min(server["seconds"] or 0, database["seconds"] or 0))


def read_steadily(reader: Snapshot, clock: Clock, read: Callable[[Snapshot], T]) -> list[T]:
    """What `read` gives in one state or else, where writes never pause, at each of several looks.

    It must have been called with `reader` before, and read `afresh`.
    """
    looks = []
    for _ in range(_LOOKS):
        reader = reader.again(clock, only_afresh=True, tries=_TRIES_A_LOOK)
        with reader.watching_for_imports():
            looks.append(read(reader))
        if reader.state:
            return looks[-1:]
    return looks


def _key(text: str, parameters: Row) -> Key:
    return text, blake2b(_bytes(parameters)).digest()


def _pickled(columns: Sequence[str], rows: Sequence[Row]) -> bytes:
    return _bytes((tuple(columns), [[row[name] for name in columns] for row in rows]))


def _bytes(value: Any) -> bytes:
    """Bytes that are equal for equal values. They never leave the process."""
    written = io.BytesIO()
    pickler = pickle.Pickler(written)
    pickler.fast = True  # Otherwise they would depend on which objects are shared.
    pickler.dump(value)
    return written.getvalue()
