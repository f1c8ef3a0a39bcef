"""The best groups found so far, and what is proven about the rest."""

from collections.abc import Iterable
from typing import NamedTuple

NOTHING = -1  # Below the value of any group, since a group of idle objects is worth 0.
_EVERYTHING = 2**62  # Above the value of any group.


class Group(NamedTuple):
    """A group's sum of alpha, and its nodes."""

    value: int
    nodes: frozenset[int]


class Incumbents:
    """The `keep` best distinct groups, best first. Of two equals the first to be found stays.

    Attributes:
        content: Whether any groups will do, so that a full list ends the search.
        floor: What a group must exceed to get in.
        ceiling: No valid group outside the list is worth more than this, or than the floor.
    """

    def __init__(self, keep: int = 1, floor: int = NOTHING, *, content: bool = False) -> None:
        self.keep = keep
        self.content = content
        self.groups: list[Group] = []
        self.floor = floor
        self.ceiling = _EVERYTHING

    def offer(self, value: int, nodes: Iterable[int]) -> None:
        """Keep a group if it is new and good enough."""
        group = Group(value, frozenset(nodes))
        if value > self.floor and group not in self.groups:
            self.groups = sorted([*self.groups, group], key=lambda kept: -kept.value)[: self.keep]
            if len(self.groups) == self.keep:
                self.floor = _EVERYTHING if self.content else self.groups[-1].value

    def cap(self, bound: int) -> None:
        """Record a proof that no group outside the list exceeds both `bound` and the floor."""
        self.ceiling = min(self.ceiling, bound)

    @property
    def proven(self) -> bool:
        """Whether no group is left that could get in."""
        return self.ceiling <= self.floor
