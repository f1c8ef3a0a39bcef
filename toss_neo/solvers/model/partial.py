"""A node of a search tree: some members, and a pool from which the rest must come."""

from dataclasses import dataclass, field
from typing import NamedTuple

from toss_neo.solvers.arrays import Ints


class Demand(NamedTuple):
    """At least `least` of the members still to come must be in the set `among`."""

    among: int
    least: int


@dataclass(slots=True)
class Partial:
    """Every group that holds `members` and `need` more from `pool`.

    Attributes:
        members: Ranks, in the order in which they joined.
        chosen: The same ranks as a bit set.
        value: Their sum of alpha.
        bound: No such group is worth more.
        floor: Only the groups that are worth more than this are wanted.
        gains: Under a score that is no sum, what the members are worth, and each rank would add.
    """

    members: tuple[int, ...]
    chosen: int
    value: int
    need: int
    pool: int
    bound: int = 2**63 - 1
    floor: int = -1
    gains: tuple[int, Ints] | None = None
    demands: list[Demand] = field(default_factory=list)

    def demand(self, among: int, least: int = 1) -> bool:
        """Ask for `least` more members from a set, and say whether they can be had."""
        among &= self.pool
        if least > self.need or among.bit_count() < least:
            return False
        if least == self.need:  # No place is left for anyone else.
            self.pool = among
        self.demands.append(Demand(among, least))
        return True

    def scarcest(self) -> int:
        """Those of the pool who can meet the demand that has the fewest ways, or else all of it."""
        sets = (among & self.pool for among, _ in self.demands)
        return min(sets, key=int.bit_count, default=self.pool)

    def split(self, rank: int, alpha: int) -> tuple["Partial", "Partial"]:
        """The groups without a candidate, and those with it."""
        members, chosen, value, need = self.members, self.chosen, self.value, self.need
        bit = 1 << rank
        pool = self.pool ^ bit
        return (
            Partial(members, chosen, value, need, pool, self.bound, gains=self.gains),
            Partial((*members, rank), chosen | bit, value + alpha, need - 1, pool, self.bound),
        )
