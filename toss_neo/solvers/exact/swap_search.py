"""Greedy choice and swaps, for a score that is no sum. It proves nothing.

The greedy group is within 1 - 1/e of the best if no rule binds (Nemhauser, Wolsey and Fisher,
1978). Swaps then improve it (Teitz and Bart, 1968), and each later group starts from a part of the
best.
"""

from collections.abc import Callable, Generator, Iterator
from itertools import count

import numpy as np

from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.constraints import Constraints
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.partial import Partial
from toss_neo.solvers.model.problem import Problem

# Set by hand: how many candidates are tried for one place, how much chance may raise a gain, and
# how many times more for a whole member of the relaxation.
_TRIES = 6
_BLUR = 0.3
_GUIDE = 10


class SwapSearch:
    """The rules prune each choice as they do in the tree, so a group is seldom left incomplete.

    `shares` says how much of a member the relaxation makes of some nodes, which guides the choice.
    """

    def __init__(
        self, problem: Problem, best: Incumbents, shares: Callable[[Ints], Floats]
    ) -> None:
        self._problem, self._best, self._shares = problem, best, shares
        self._constraints = Constraints(problem)
        self._random = np.random.default_rng(0)
        self._steps = self._search()

    def bound(self) -> int:
        """The bound that needs no search."""
        return self._problem.ceiling()

    def step(self) -> int:
        """Fill one place and return the effort."""
        self._problem.clock.check()
        next(self._steps)
        entries = len(self._problem.candidates.demands.servers)
        return 300 + entries // (40 * self._problem.query.size)

    def _search(self) -> Iterator[None]:
        problem, random = self._problem, self._random
        for turn in count():
            yield
            kept: list[int] = []
            if self._best.groups and turn % 4:
                nodes = np.array(list(self._best.groups[0].nodes))
                ranks = random.permutation(problem.candidates.among(nodes))[: problem.query.size]
                kept = ranks[1 + random.integers(1 + len(ranks) // 2) :].tolist()
            if group := (yield from self._filled(kept, _BLUR * bool(turn))):
                yield from self._improve(group)

    def _filled(self, members: list[int], blur: float) -> Generator[None, None, list[int] | None]:
        """A valid group that holds these members, if choosing greedily leads to one."""
        node = self._narrowed(members)
        while node and node.need:
            yield
            choices = self._choices(node, blur)
            grown = (self._narrowed([*node.members, rank]) for rank in choices)
            node = next(filter(None, grown), None)
        return list(node.members) if node else None

    def _improve(self, group: list[int]) -> Iterator[None]:
        """Give each place in turn to whoever adds most there, until none changes hands."""
        problem, unchanged = self._problem, 0
        problem.offer(group, self._best)
        while unchanged < len(group):
            yield
            value, (first, *rest) = problem.value(group), group
            node = self._narrowed(rest)
            swaps = ([*rest, rank] for rank in (self._choices(node, 0) if node else ()))
            better = (swap for swap in swaps if problem.value(swap) > value)
            group = next(filter(self._constraints.allow, better), [*rest, first])
            unchanged = (unchanged + 1) * (group[-1] == first)
            problem.offer(group, self._best)

    def _narrowed(self, members: list[int]) -> Partial | None:
        problem, chosen = self._problem, bits.of(members)
        need = problem.query.size - len(members)
        node = Partial(
            tuple(members), chosen, problem.summed(members), need, problem.everyone ^ chosen
        )
        return node if self._constraints.narrow(node) and node.pool.bit_count() >= need else None

    def _choices(self, node: Partial, blur: float) -> list[int]:
        """Those who add most, from the demand that has the fewest ways to be met."""
        ranks = bits.unpack(node.scarcest())
        gains = self._problem.candidates.objective.gains(node.members)[ranks]
        liked = 1 + _GUIDE * self._shares(self._problem.candidates.nodes[ranks])
        blurred = (gains + 1) * (1 + blur * liked * self._random.random(len(ranks)))
        return list(ranks[np.argsort(-blurred, kind="stable")[:_TRIES]].tolist())
