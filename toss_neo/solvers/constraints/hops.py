"""BC-TOSS: every two members are within h hops, through any objects."""

from collections.abc import Iterator
from math import inf

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.constraints.base import TINY, Constraint, Cut
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.bits import Floats
from toss_neo.solvers.model.evidence import Evidence
from toss_neo.solvers.model.partial import Partial

_MOST_COMPARED = 80
_WIDEST_CUT = 30


class Hops(Constraint):
    name = "hops"

    @staticmethod
    def breach(query: Query, group: Evidence) -> str | None:
        diameter = group.diameter()
        assert query.hops is not None and diameter is not None
        if diameter == inf:
            return "some members cannot reach each other"
        if diameter > query.hops:
            return f"some members are {diameter} hops apart, more than {query.hops}"
        return None

    @staticmethod
    def least_degree(query: Query) -> int:
        return query.size - 1 if query.hops == 1 else 0

    def narrow(self, node: Partial) -> bool:
        """The pool shrinks to what every member reaches.

        Only the pairs that the bound rests on are looked up: each member against those who
        joined after it, and against the best of the pool.
        """
        reach = self.problem.reach
        while True:
            self.problem.clock.check()
            later = node.chosen
            for member in node.members:
                later ^= 1 << member
                if reach.near(member, later) != later:
                    return False
                node.pool = reach.near(member, node.pool)
            wanted = node.chosen | bits.of(bits.first(node.pool, node.need))
            for member in node.members:
                wanted ^= 1 << member
                if reach.settle(member, wanted, node.pool):
                    break
            else:
                return True

    def cuts(self, shares: Floats) -> Iterator[Cut]:
        """Of candidates that are all too far from each other, a group holds at most one."""
        reach = self.problem.reach
        used = np.flatnonzero(shares > TINY)
        order = used[np.argsort(-shares[used], kind="stable")[:_MOST_COMPARED]].tolist()
        support = bits.of(order)
        for rank in order:
            reach.settle(rank, support, support)
        covered = 0
        for seed in order:
            if covered >> seed & 1:
                continue
            apart, far = [seed], self.problem.everyone ^ reach.near(seed, self.problem.everyone)
            for rank in order:
                if far >> rank & 1:
                    apart.append(rank)
                    far ^= reach.near(rank, far)
            if shares[apart].sum() > 1 + TINY:
                covered |= bits.of(apart)
                # Widen it with unused candidates, who would otherwise be next to take the share.
                while far and len(apart) < _WIDEST_CUT:
                    apart += bits.first(far, 1)
                    far ^= reach.near(apart[-1], far)
                yield Cut(np.array(apart), np.full(len(apart), -1.0), -1)
