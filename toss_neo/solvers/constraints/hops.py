"""BC-TOSS: every two members are within h hops, through any objects."""

from collections.abc import Sequence

from toss_neo.query import Query
from toss_neo.solvers.constraints.forms.pairwise import Pairwise
from toss_neo.solvers.constraints.forms.rule import Change, Lookups, counted, more_hops
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.partial import Partial

_MOST_FETCHED_HOPS = 4  # With more, a neighbourhood is most of the graph.


class Hops(Pairwise):
    name = parameter = "hops"
    strength = 65
    reads_properties = False

    @staticmethod
    def phrase(query: Query, unit: str) -> str:
        return f"within {counted(query.hops or 0, 'hop')} of each other"

    @staticmethod
    def nearest(lookups: Lookups, item: str) -> Change:
        return Change("hops", more_hops(lookups.query.hops or 0), place=1)

    @staticmethod
    def least_degree(query: Query) -> int:
        return query.sizes[0] - 1 if query.hops == 1 else 0

    def describe(self, draft: Draft) -> None:
        draft.hops = self.problem.query.hops or 0

    def compatible(self, rank: int, others: int) -> int:
        return self.problem.reach.near(rank, others)

    def look_up(self, ranks: list[int]) -> None:
        everyone = bits.of(ranks)
        for rank in ranks:
            self.problem.reach.settle(rank, everyone, everyone)

    def restrict(self, members: Sequence[int], pool: int) -> int:
        for member in members if (self.problem.query.hops or 0) <= _MOST_FETCHED_HOPS else ():
            self.problem.reach.settle_all(member, pool)
        return super().restrict(members, pool)

    def narrow(self, node: Partial) -> bool:
        """Only the pairs that the bound rests on are looked up.

        Those are each member with those who joined after it, and with the best of the pool.
        """
        while super().narrow(node):
            self.problem.clock.check()
            wanted = node.chosen | bits.of(bits.first(node.pool, node.need))
            for member in node.members:
                wanted ^= 1 << member
                if self.problem.reach.settle(member, wanted, node.pool):
                    break
            else:
                return True
        return False
