"""Ask a changed query, to see whether it has a group."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from toss_neo.clock import Clock
from toss_neo.query import Id, Query
from toss_neo.request import Settings
from toss_neo.result import Result
from toss_neo.search.find import Search
from toss_neo.solvers.ranking import Goal
from toss_neo.store.reading.snapshot import Source

_SHORTEST_SEARCH = 0.05


class Trials:
    """The searches of one explanation.

    Attributes:
        complete: Whether each so far ended with a group, or with a proof that there is none.
    """

    def __init__(self, source: Source, query: Query) -> None:
        self._source = source
        self.query = query
        self.complete = True

    def run(self, change: Mapping[str, Any], clock: Clock, goal: Goal = "any") -> Result | None:
        """The result of the query with some options changed, or None with no time left."""
        if clock.left() < _SHORTEST_SEARCH:
            self.complete = False
            return None
        query = replace(self.query, **change)
        result = Search(self._source, query, Settings(), clock.share(1), goal).run()
        if result.stopped == "interrupted":
            raise KeyboardInterrupt
        self.complete &= result.status != "unknown"
        return result

    def group(self, change: Mapping[str, Any], clock: Clock, goal: Goal = "any") -> Result | None:
        """The same, but only if it has a group."""
        result = self.run(change, clock, goal)
        return result if result and result.members else None


def ids_of(result: Result) -> tuple[Id, ...]:
    """The ids of a result's members."""
    return tuple(member.id for member in result.members)
