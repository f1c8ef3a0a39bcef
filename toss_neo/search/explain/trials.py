"""Ask a changed query, to see whether it has a group."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from toss_neo.clock import Clock
from toss_neo.query import Id, Query
from toss_neo.results.result import Result
from toss_neo.solvers.constraints.forms.rule import Lookups
from toss_neo.solvers.ranking import Goal

# Seconds. A search with less could hardly make its round trips.
_SHORTEST_SEARCH = 0.05


class Trials(Lookups):
    """The searches of one explanation. Neo4j answers in production, NetworkX in tests.

    Attributes:
        complete: Whether each so far ended with a group, or with a proof that there is none.
    """

    def __init__(self, query: Query) -> None:
        self.query = replace(query, top=1, overlap=None, smallest=False, keep=(), show=())
        self.complete = True

    def run(self, change: Mapping[str, Any], clock: Clock, goal: Goal = "any") -> Result | None:
        """The result of the query with some options changed, or None with no time left."""
        if clock.left() < _SHORTEST_SEARCH:
            self.complete = False
            return None
        result = self.search(replace(self.query, **change), clock.share(1), goal)
        if result.stopped == "interrupted":
            raise KeyboardInterrupt
        self.complete &= result.status != "unknown"
        return result

    def group(self, change: Mapping[str, Any], clock: Clock, goal: Goal = "any") -> Result | None:
        """The same, but only if it has a group."""
        result = self.run(change, clock, goal)
        return result if result and result.members else None

    @abstractmethod
    def search(self, query: Query, clock: Clock, goal: Goal) -> Result:
        """Answer one query."""


def ids_of(result: Result) -> tuple[Id, ...]:
    """The ids of a result's members."""
    return tuple(member.id for member in result.members)
