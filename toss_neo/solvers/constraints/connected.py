"""The members are connected by edges among themselves."""

from collections.abc import Iterator, Sequence
from functools import cached_property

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
from toss_neo.solvers.model.problem import covers

# Set by hand: a wider ring costs more to expand than the node that it might prune.
_WIDEST_RING = 200
# Set by hand. A weaker cut costs more in the linear program than it saves in branching.
_WORTH_A_CUT = 0.05
_MOST_ROOTS = 12
_MOST_DEMANDS = 500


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
            pool, node.pool = node.pool, self._within_reach(node.chosen, node.pool, node.need)
            self.problem.note("distance", node.pool != pool)
        # Each part must grow, to meet the other parts or to take in the members still to come.
        return all(node.demand(border) for _, border in parts)

    def restrict(self, members: Sequence[int], pool: int) -> int:
        if not (members and self.problem.edges):
            return pool
        return self._within_reach(bits.of(members), pool, self.problem.query.size - len(members))

    def _within_reach(self, chosen: int, pool: int, newcomers: int) -> int:
        """A newcomer is joined to the members through newcomers, so within so many steps."""
        reached = ring = chosen
        for _ in range(newcomers):
            if ring.bit_count() > _WIDEST_RING:
                return pool
            if not (ring := self.problem.neighbours.around(ring) & pool & ~reached):
                break
            reached |= ring
        return pool & reached

    def describe(self, draft: Draft) -> None:
        draft.connected = True

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        yield from self._ways_out(shares)
        if self.problem.edges and covers(self.problem.query):
            yield from self._separators(shares)

    def _ways_out(self, shares: Floats) -> Iterator[Cut]:
        """A member in a set that is too small for the group has a way out through its border."""
        used = np.flatnonzero(shares > TINY)
        self.problem.neighbours.fetch(used.tolist())
        sets = [(1 << rank, self.problem.neighbours.set(rank)) for rank in used.tolist()]
        for level in (TINY, 0.5):
            sets += self.problem.neighbours.parts(bits.pack(np.flatnonzero(shares > level)))
        for part, border in dict(sets).items():
            inside, ways_out = bits.unpack(part), bits.unpack(border)
            leader = inside[shares[inside].argmax()]
            too_small = len(inside) < self.problem.query.sizes[0]
            if too_small and shares[ways_out].sum() < shares[leader] - TINY:
                yield Cut(np.append(ways_out, leader), np.append(np.ones(len(ways_out)), -1), 0)

    def _separators(self, shares: Floats) -> Iterator[Cut]:
        """A group with members on both sides of a set of vertices holds one of that set.

        These are the cuts of Fischetti et al., "Thinning out Steiner trees" (2017). In place of a
        minimum cut, a side is grown from a likely member, always by its likeliest neighbour.
        """
        edges, used = self.problem.edges, np.flatnonzero(shares > TINY)
        assert edges
        share = dict(zip(used.tolist(), shares[used].tolist(), strict=True))
        support = bits.pack(used)
        # Whole members that are linked would all grow the same side, so one stands for them.
        whole = edges.parts(bits.pack(np.flatnonzero(shares > 1 - TINY)))
        roots = [bits.first(part, 1)[0] for part, _ in whole]
        roots += sorted(
            (rank for rank in share if share[rank] <= 1 - TINY), key=lambda v: -share[v]
        )
        seen = set[int]()
        for root in roots[:_MOST_ROOTS]:
            side, border = 1 << root, edges.set(root)
            while side not in seen:
                seen.add(side)
                crossing = bits.first(border & support, len(used))
                beyond = support & ~(side | border)
                farthest = max(map(share.__getitem__, bits.first(beyond, len(used))), default=0)
                wanted = 1 if self._demands else share[root] + farthest - 1
                if sum(map(share.__getitem__, crossing)) < wanted - _WORTH_A_CUT:
                    yield from self._separator(shares, root, side, border, beyond)
                if not crossing or wanted < _WORTH_A_CUT:
                    break
                likeliest = max(crossing, key=share.__getitem__)
                side |= 1 << likeliest
                border = (border | edges.set(likeliest)) & ~side

    def _separator(
        self, shares: Floats, root: int, side: int, border: int, beyond: int
    ) -> Iterator[Cut]:
        """For each part beyond a border, only the vertices that touch that part are needed."""
        problem = self.problem
        for part, around in problem.neighbours.parts(problem.everyone & ~(side | border)):
            terms, least = bits.unpack(around), 1
            for region, ranks in (
                (part | around, part & beyond),
                (problem.everyone & ~part, 1 << root),
            ):
                # A demand whose servers all lie on one side puts a member there, or on the border.
                if not any(servers & region == servers for servers in self._demands):
                    if not ranks:
                        break
                    listed = bits.unpack(ranks)
                    terms, least = np.append(terms, listed[shares[listed].argmax()]), least - 1
            else:
                coefficients = np.where(np.arange(len(terms)) < around.bit_count(), 1.0, -1.0)
                if shares[terms] @ coefficients < least - _WORTH_A_CUT:
                    yield Cut(terms, coefficients, least)

    @cached_property
    def _demands(self) -> list[int]:
        """The servers of some demands that must be served: the smallest sets, which tell most."""
        demands, needed = self.problem.candidates.demands, self.problem.least_servers() > 0
        fewest = np.flatnonzero(needed)[demands.counts[needed].argsort(kind="stable")]
        return [bits.pack(demands.of(one)) for one in fewest[:_MOST_DEMANDS].tolist()]
