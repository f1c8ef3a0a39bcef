"""The members are connected by edges among themselves."""

from collections.abc import Iterator

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.constraints.forms.rule import (
    TINY,
    Constraint,
    Cut,
    Unnumbered,
)
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial

# Set by hand: a wider ring costs more to expand than the node that it might prune.
_WIDEST_RING = 200


class Connected(Unnumbered, Constraint):
    name = "connected"
    strength = 35
    reads_properties = False

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return "connected"

    @staticmethod
    def least_degree(query: Query) -> int:
        return min(query.sizes[0] - 1, 1)

    def narrow(self, node: Partial) -> bool:
        self.problem.neighbours.fetch(node.members, node.pool)
        parts = list(self.problem.neighbours.parts(node.chosen))
        if not node.need:
            return len(parts) == 1
        if parts and self.problem.edges:
            pool, node.pool = node.pool, self._within_reach(node)
            self.problem.note("distance", node.pool != pool)
        # Each part must grow, to meet the other parts or to take in the members still to come.
        return all(node.demand(border) for _, border in parts)

    def _within_reach(self, node: Partial) -> int:
        """A newcomer is joined to the members through newcomers, so within `need` steps."""
        reached = ring = node.chosen
        for _ in range(node.need):
            if ring.bit_count() > _WIDEST_RING:
                return node.pool
            ring = self.problem.neighbours.around(ring) & node.pool & ~reached
            reached |= ring
        return node.pool & reached

    def describe(self, draft: Draft) -> None:
        draft.connected = True

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        """A member in a set that is too small for the group has a way out through its border."""
        used = np.flatnonzero(shares > TINY)
        self.problem.neighbours.fetch(used.tolist())
        sets = [(1 << rank, self.problem.neighbours.set(rank)) for rank in used.tolist()]
        for level in (TINY, 0.5):
            sets += self.problem.neighbours.parts(bits.pack(np.flatnonzero(shares > level)))
        for part, border in dict(sets).items():
            inside, ways_out = bits.unpack(part), bits.unpack(border)
            leader = inside[shares[inside].argmax()]
            too_small = len(inside) < self.problem.query.size
            if too_small and shares[ways_out].sum() < shares[leader] - TINY:
                yield Cut(np.append(ways_out, leader), np.append(np.ones(len(ways_out)), -1), 0)
