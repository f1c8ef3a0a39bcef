"""Local search for a cheap cover. It proves nothing.

It adds a server of a demand that lacks one, and removes the members that are missed least until
the group is cheaper than the best so far. A demand gains weight for as long as it lacks a server,
so that the walk does not circle (Gao, Yao, Weise and Li, 2015).
"""

from functools import cached_property

import numpy as np

from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.constraints import Constraints
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.problem import Problem


class RowWeighting:
    """`empty` and `each` are as for `Covering`."""

    def __init__(self, problem: Problem, best: Incumbents, empty: int, each: int) -> None:
        self._problem, self._best, self._empty = problem, best, empty
        self._constraints = Constraints(problem)
        self._demands = demands = problem.candidates.demands
        self._each = each
        self._costs = each - problem.candidates.alpha * bool(each)
        self._random = np.random.default_rng(0)
        self._least = self._required = problem.least_servers()
        if problem.query.cover_share:
            self._least = np.maximum(self._least, (demands.weights > 0) & (demands.counts > 0))
        self._weights = np.ones(len(demands))
        self._serving = np.zeros(len(demands), np.int64)
        self._members: list[int] = []
        self._moved = np.zeros(len(problem.candidates))  # When each rank last joined or left.
        self._turn = 0

    def is_useful(self) -> bool:
        """Whether there is a cost to lower, or a first cover to find."""
        return self._can_cover and bool(self._each or not self._best.groups)

    def step(self) -> int:
        """Add one member, remove as many as that takes, and return the effort."""
        self._problem.clock.check()
        self._turn += 1
        joined = self._join()
        while self._members and (joined is None or self._is_too_dear()):
            self._leave(joined)
            joined = -1 if joined is None else joined
        while self._members and self._is_cover():
            self._offer()
            self._leave(None)
        self._weights += self._serving < self._least
        return 150 + len(self._demands.servers) // 100 + len(self._costs) // 50

    def _join(self) -> int | None:
        """Add the candidate that serves most for its cost, of those who serve one open demand."""
        problem, members, demands = self._problem, self._members, self._demands
        pool = self._constraints.restrict(members, problem.everyone ^ bits.of(members))
        if members and problem.query.connected:
            pool &= problem.neighbours.around(bits.of(members))
        if not pool:
            return None
        ranks, short = bits.unpack(pool), self._serving < self._least
        rested = ranks[self._moved[ranks] < self._turn - 1 - self._random.integers(3)]
        ranks = rested if len(rested) else ranks
        if short.any():
            servers = demands.of(self._random.choice(np.flatnonzero(short)))
            ranks = some if len(some := np.intersect1d(ranks, servers, True)) else ranks
        rank = int(ranks[np.lexsort((self._moved[ranks], -self._scores(short)[ranks]))[0]])
        self._move(rank, 1)
        members.append(rank)
        return rank

    def _leave(self, joined: int | None) -> None:
        """Remove the member that is missed least for its cost, and keep the others connected."""
        members, neighbours = np.array(self._members), self._problem.neighbours
        scores = self._scores(self._serving <= self._least)[members]
        order = members[np.lexsort((self._moved[members], scores, members == joined))].tolist()
        chosen, connected = bits.of(order), self._problem.query.connected and len(order) > 1
        rank = next(
            rank
            for rank in order
            if not connected or next(neighbours.parts(chosen ^ 1 << rank))[0] == chosen ^ 1 << rank
        )
        self._members.remove(rank)
        self._move(rank, -1)

    def _scores(self, counted: np.ndarray) -> Floats:
        """For each rank, the weight of these demands that it serves, over its cost."""
        demands = self._demands
        weights = (self._weights * counted * self._importance)[demands.demand]
        scores: Floats = np.bincount(demands.servers, weights, len(self._costs)) / self._divisors
        return scores

    def _move(self, rank: int, change: int) -> None:
        self._serving[self._demands.demand[self._demands.entries(rank)]] += change
        self._moved[rank] = self._turn

    def _is_too_dear(self) -> bool:
        too_many = len(self._members) > self._problem.query.size
        return too_many or (bool(self._each) and self._value() <= self._best.floor)

    def _is_cover(self) -> bool:
        query, weights = self._problem.query, self._demands.weights
        served = weights @ (self._serving > 0)
        if served < (query.cover_share or 0) * weights.sum() * (1 - 1e-9):
            return False
        enough = len(self._members) >= query.sizes[0]
        return enough and bool((self._serving >= self._required).all())

    def _value(self) -> int:
        members = self._members
        return self._empty - self._each * len(members) + self._problem.value(members)

    def _offer(self) -> None:
        if (value := self._value()) > self._best.floor and self._constraints.allow(self._members):
            self._best.offer(value, self._problem.candidates.nodes[self._members].tolist())

    @cached_property
    def _can_cover(self) -> bool:
        return bool(self._least.any() and (self._demands.counts >= self._least).all())

    @cached_property
    def _importance(self) -> Floats | int:
        weights = self._demands.weights
        return weights + weights.mean() / 100 if self._problem.query.cover_share else 1

    @cached_property
    def _divisors(self) -> Floats:
        """A free member, or one that pays, counts as very cheap."""
        divisors: Floats = np.maximum(self._costs, 1 + self._costs.max() / 1e6)
        return divisors
