"""The best groups found so far, and what is proven about the rest."""

from collections.abc import Iterable
from typing import NamedTuple

NOTHING = -1  # Below the value of any group, since a group of idle objects is worth 0.
_EVERYTHING = 2**62  # Above the value of any group.


class Group(NamedTuple):
    """A group's value, and its nodes."""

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
        self._whole: tuple[Incumbents, int, int] | None = None

    def part(self, offset: int, rest: int) -> "Incumbents":
        """A list for a search of only some of the groups, which passes on whatever it learns.

        Args:
            offset: A group is worth this much more here than in the part.
            rest: No group outside the part is worth more here.
        """
        part = Incumbents(self.keep, max(self.floor - offset, NOTHING), content=self.content)
        part.groups = [Group(value - offset, nodes) for value, nodes in self.groups]
        part._whole = self, offset, rest
        return part

    def offer(self, value: int, nodes: Iterable[int]) -> None:
        """Keep a group if it is new and good enough."""
        group = Group(value, frozenset(nodes))
        if value > self.floor and group not in self.groups:
            self.groups = sorted([*self.groups, group], key=lambda kept: -kept.value)[: self.keep]
            if len(self.groups) == self.keep:
                last = max(self.groups[-1].value, NOTHING)
                self.floor = _EVERYTHING if self.content else last
            if self._whole:
                whole, offset, _ = self._whole
                whole.offer(value + offset, group.nodes)

    def cap(self, bound: int) -> None:
        """Record a proof that no group outside the list exceeds both `bound` and the floor."""
        self.ceiling = min(self.ceiling, bound)
        if self._whole:
            whole, offset, rest = self._whole
            whole.cap(max(bound + offset if bound > NOTHING else NOTHING, rest))

    @property
    def is_capped(self) -> bool:
        """Whether anything is known of the ceiling."""
        return self.ceiling < _EVERYTHING

    @property
    def proven(self) -> bool:
        """Whether no group is left that could get in."""
        return self.ceiling <= self.floor
