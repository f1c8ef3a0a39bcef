"""Run files of `cypher/` for one query: read-only, on one graph, against one clock."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from math import inf
from typing import Any

from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError, InputError
from toss_neo.schema import Schema
from toss_neo.store.connection import Database, Row
from toss_neo.store.layout import Layout, read_layout
from toss_neo.store.statements import STORED_FORM, statement


class Reader:
    """The graph as it stood when the reader was made."""

    def __init__(
        self,
        database: Database,
        schema: Schema,
        clock: Clock | None = None,
        statistics: Counter[str] | None = None,
    ) -> None:
        self.database = database
        self.clock = clock or Clock(inf)
        self.statistics = Counter[str]() if statistics is None else statistics
        self._mapped = schema
        self._layout = self._read_layout()
        self.schema = self._layout.schema

    def rows(self, name: str, /, *, hops: int | None = None, **parameters: Any) -> list[Row]:
        """The rows of a file, with `hops` for its bound on a path's length."""
        self.statistics["round_trips"] += 1
        text = statement(name, self.schema, hops)
        return self.database.read(text, parameters, seconds=self._seconds())

    def one(self, name: str, /, **parameters: Any) -> Row:
        """The one row of a file that collects."""
        (row,) = self.rows(name, **parameters)
        return row

    def under(self, clock: Clock) -> "Reader":
        """The same reader against another clock."""
        other = copy(self)
        other.clock = clock
        return other

    def check_for_imports(self) -> None:
        """Raise `GraphChangedError` if an import has come between."""
        if self._read_layout() != self._layout:
            raise GraphChangedError("an import replaced it")

    @contextmanager
    def watching_for_imports(self) -> Iterator[None]:
        """Do not blame the user for a task or an id that an import was just moving."""
        try:
            yield
        except InputError:
            self.check_for_imports()
            raise

    def _read_layout(self) -> Layout:
        if self._mapped != STORED_FORM:  # Imports write the stored form only.
            return Layout(self._mapped, None)
        return read_layout(self.database, seconds=self._seconds())

    def _seconds(self) -> float | None:
        self.clock.check()
        left = self.clock.left()
        return None if left == inf else max(left, 0.001)
