"""Depth-first branch and bound (Land and Doig, 1960) over bit sets, best candidate first."""

from toss_neo.solvers.constraints import Constraints
from toss_neo.solvers.exact.propagation import propagate, root
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.incumbents import NOTHING, Incumbents
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.model.problem import Problem, covers


class BranchAndBound:
    """An exact search that is advanced one node at a time."""

    def __init__(self, problem: Problem, best: Incumbents) -> None:
        self._problem = problem
        self._constraints = Constraints(problem)
        self._best = best
        self._open = [root(problem)]
        self._extra = 0
        if covers(problem.query):
            demands = problem.candidates.demands
            self._extra = 80 + len(demands.servers) // 300 + len(demands) * problem.query.cover

    def bound(self) -> int:
        """No group that is still to be looked at is worth more."""
        return max((node.bound for node in self._open), default=NOTHING)

    def step(self) -> int | None:
        """Expand one node and return the effort, or None when the tree is exhausted."""
        if not self._open:
            return None
        self._problem.statistics["nodes"] += 1
        node = self._open[-1]
        # The node gives way to its children in one assignment, so Ctrl-C never loses a subtree.
        self._open[-1:] = self._children(node)
        return 30 + 4 * len(node.members) + node.pool.bit_length() // 1000 + self._extra

    def _children(self, node: Partial) -> tuple[Partial, ...]:
        problem = self._problem
        if not propagate(self._constraints, node, self._best):
            return ()
        if node.gains:  # Branch on the largest gain, from the demand with the fewest ways.
            if not len(ranks := bits.unpack(node.scarcest())):
                return ()
            rank = int(ranks[node.gains[1][ranks].argmax()])
            return node.split(rank, problem.alpha[rank])
        if not node.demands:
            (rank,) = bits.first(node.pool, 1)
            return node.split(rank, problem.alpha[rank])

        # Settle the demand with the fewest ways to meet it. The best that meets it is its best
        # `least`, and then the best of all the others.
        among, least = min(
            ((among & node.pool, least) for among, least in node.demands),
            key=lambda demand: demand[0].bit_count() - demand[1],
        )
        serving = bits.first(among, least)
        others = bits.first(node.pool ^ bits.of(serving), node.need - least)
        node.bound = min(node.bound, node.value + problem.summed(serving + others))
        if len(serving) < least or node.bound <= self._best.floor:
            problem.note("demand")
            return ()
        return node.split(serving[0], problem.alpha[serving[0]])
