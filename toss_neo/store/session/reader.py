"""Run files of `cypher/` for one query: read-only, on one graph, against one clock."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from copy import copy
from datetime import UTC, datetime
from math import inf
from typing import Any, Self, TypeVar

from toss_neo.clock import Clock
from toss_neo.errors import DatabaseError, GraphChangedError, InputError
from toss_neo.schema import STORED_FORM, Schema
from toss_neo.store.session.accuracies import accuracy_clauses
from toss_neo.store.session.database import Database, Row
from toss_neo.store.session.faults import CypherError
from toss_neo.store.session.statements import (
    Predicate,
    for_lists_of_any_size,
    statement,
    with_clauses,
)
from toss_neo.store.session.stored_format import Layout, read_layout

T = TypeVar("T")
ATTEMPTS = 3


class Reader:
    """The graph as it stood when the reader was made.

    Attributes:
        now: What that word means in a comparison.
        holds_times: For each property that has been compared with it, whether it does.
    """

    def __init__(
        self,
        database: Database,
        schema: Schema,
        clock: Clock | None = None,
        statistics: Counter[str] | None = None,
        now: datetime | None = None,
    ) -> None:
        self.database = database
        self.now = now or datetime.now(UTC)
        self.holds_times: dict[tuple[str, str], bool] = {}
        self.clock = clock or Clock(inf)
        self.statistics = Counter[str]() if statistics is None else statistics
        self.warnings: list[str] = []
        self._mapped = schema
        self._always = accuracy_clauses(schema, self.now)
        self._layout = self._read_layout()
        self.schema, self.kinds = self._layout.schema, self._layout.kinds

    def rows(
        self,
        name: str,
        /,
        *,
        hops: int | None = None,
        clauses: Mapping[str, Predicate] | None = None,
        **parameters: Any,
    ) -> list[Row]:
        """The rows of a file, with `hops` for the bound on a path, and these clauses on."""
        text, more = with_clauses(self._statement(name, hops), {**self._always, **(clauses or {})})
        return self._read(*for_lists_of_any_size(text, parameters | more))

    def one(self, name: str, /, **parameters: Any) -> Row:
        """The one row of a file that collects."""
        (row,) = self.rows(name, **parameters)
        return row

    def plan(self, name: str, parameters: Row) -> None:
        """Have the server plan a file as `rows` would send it, and not run it."""
        text, more = with_clauses(self._statement(name, None), self._always)
        self._read(*for_lists_of_any_size(f"EXPLAIN {text}", parameters | more))

    def warn(self, message: str) -> None:
        """Note something that the user should know about this query. The caller passes it on."""
        if message not in self.warnings:
            self.warnings.append(message)

    def under(self, clock: Clock) -> Self:
        """The same reader against another clock."""
        other = copy(self)
        other.clock = clock
        return other

    def aside(self) -> Self:
        """The same reader, for reads that only word a warning and that no answer rests on."""
        return self

    def send_ahead(self, *steps: "Step") -> None:
        """Have the first read of each step start now, for the real step to find when it comes.

        It changes no result, so a reader that is not for a search does nothing.
        """

    def check_for_imports(self) -> None:
        """Raise `GraphChangedError` if an import has come between."""
        if self._read_layout() != self._layout:
            raise GraphChangedError("an import replaced it")

    @contextmanager
    def watching_for_imports(self) -> Iterator[None]:
        """Do not report as an error what a write was just moving or deleting."""
        try:
            yield
        except (InputError, CypherError) as error:
            self.under(Clock(inf)).check_for_imports()
            if isinstance(error, CypherError) and error.code.endswith(".EntityNotFound"):
                raise GraphChangedError("something was deleted") from None
            raise

    def _statement(self, name: str, hops: int | None) -> str:
        return statement(name, self.schema, hops)

    def _read(self, text: str, parameters: Row) -> list[Row]:
        self.statistics["round_trips"] += 1
        return self.database.read(text, parameters, seconds=self._seconds())

    def _read_layout(self) -> Layout:
        if self._mapped != STORED_FORM:  # Imports write the stored form only.
            return Layout(self._mapped, None)
        return read_layout(self.database, seconds=self._seconds())

    def _seconds(self) -> float | None:
        self.clock.check()
        left = self.clock.left()
        return None if left == inf else max(left, 0.001)


Step = Callable[[Reader], object]


def read_whole(database: Database, schema: Schema, read: Callable[[Reader], T]) -> T:
    """What `read` gives when no import comes between, so that it saw one whole graph."""
    for _ in range(ATTEMPTS):
        with suppress(GraphChangedError):
            reader = Reader(database, schema)
            with reader.watching_for_imports():
                found = read(reader)
            reader.check_for_imports()
            return found
    raise DatabaseError("Imports kept changing the graph while it was read. Try again after them.")
