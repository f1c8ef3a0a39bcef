"""The best groups found so far, and what is proven about the rest."""

from collections.abc import Callable, Iterable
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
        reduce: Gives the group that is kept in place of one that is offered, if any is.
    """

    def __init__(self, keep: int = 1, floor: int = NOTHING, *, content: bool = False) -> None:
        self.keep = keep
        self.content = content
        self.groups: list[Group] = []
        self.floor = floor
        self.ceiling = _EVERYTHING
        self.reduce: Callable[[Group], Group | None] = lambda group: group
        self._whole: tuple[Incumbents, int, int] | None = None
        self._part: Incumbents | None = None

    def part(self, offset: int, rest: int) -> "Incumbents":
        """A view for a search of only some of the groups. Each learns what the other does.

        Args:
            offset: A group is worth this much more here than in the part.
            rest: No group outside the part is worth more here.
        """
        part = self._part = Incumbents(self.keep, content=self.content)
        part._whole = self, offset, rest
        self._tell_part()
        return part

    def offer(self, value: int, nodes: Iterable[int]) -> None:
        """Keep a group if it is new and good enough."""
        if value <= self.floor:
            return
        if self._whole:
            self._whole[0].offer(value + self._whole[1], nodes)
        elif (group := self.reduce(Group(value, frozenset(nodes)))) and group not in self.groups:
            self.groups = sorted([*self.groups, group], key=lambda kept: -kept.value)[: self.keep]
            if len(self.groups) == self.keep:
                last = max(self.groups[-1].value, self.floor)
                self.floor = _EVERYTHING if self.content else last
            self._tell_part()

    def cap(self, bound: int) -> None:
        """Record a proof that no group outside the list exceeds both `bound` and the floor."""
        self.ceiling = min(self.ceiling, bound)
        self._tell_part()
        if self._whole:
            whole, offset, rest = self._whole
            whole.cap(max(bound + offset if bound > NOTHING else NOTHING, rest))

    def _tell_part(self) -> None:
        if (part := self._part) and part._whole:
            offset = part._whole[1]
            part.groups = [Group(value - offset, nodes) for value, nodes in self.groups]
            part.floor = max(self.floor - offset, NOTHING)
            part.ceiling = min(part.ceiling, max(self.ceiling - offset, NOTHING))
            part._tell_part()

    @property
    def is_capped(self) -> bool:
        """Whether anything is known of the ceiling."""
        return self.ceiling < _EVERYTHING

    @property
    def proven(self) -> bool:
        """Whether no group is left that could get in."""
        return self.ceiling <= self.floor
