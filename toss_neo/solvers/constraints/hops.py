"""BC-TOSS: every two members are within h hops, through any objects."""

from math import inf

from toss_neo.query import Query
from toss_neo.results.answer import Breach
from toss_neo.solvers.constraints.forms.pairwise import Pairwise
from toss_neo.solvers.kernel.draft import Draft
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.evidence import Evidence
from toss_neo.solvers.model.partial import Partial


class Hops(Pairwise):
    name = "hops"
    reads_properties = False

    @staticmethod
    def breach(query: Query, group: Evidence) -> Breach | None:
        diameter = group.diameter()
        assert query.hops is not None and diameter is not None
        if diameter <= query.hops:
            return None
        reason = f"some members are {diameter} hops apart, more than {query.hops}"
        far = (pair for pair in group.pairs() if group.distances[pair] > query.hops)
        return Breach(
            rule="hops",
            reason="some members cannot reach each other" if diameter == inf else reason,
            members=group.ids(node for pair in far for node in pair),
        )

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
