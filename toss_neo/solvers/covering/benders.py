"""Branch and cut over all sizes, with Benders cuts for the objective.

The program has a variable for each candidate and one for what each demand is worth, and none for
a pair of the two (Cordeau, Furini and Ljubić, 2019). Where demands are many, one variable stands
for a block of them.
"""

from collections.abc import Generator, Iterator
from heapq import heappop, heappush
from itertools import count
from math import floor, gcd, inf
from typing import NamedTuple

import numpy as np

from toss_neo.solvers.arrays import Flags, Floats, Ints
from toss_neo.solvers.constraints import Constraints, Cut
from toss_neo.solvers.constraints.forms.rule import TINY
from toss_neo.solvers.covering.program import Program, Rows, Solved
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.incumbents import NOTHING, Incumbents
from toss_neo.solvers.model.problem import Problem

_MOST_BLOCKS = 600
# A node is split once so many rounds of cuts have each closed less than this share of its gap.
_PATIENCE, _ROOT_PATIENCE, _PROGRESS = 2, 8, 0.02
_SIZE_CUTS = 2


class _Node(NamedTuple):
    """The groups that hold `members` and perhaps some of `pool`.

    Attributes:
        branch: The rank that it was split on, its side, and how far that moved the rank's share.
        before: The program's bound before that.
    """

    members: tuple[int, ...]
    pool: int
    bound: int
    branch: tuple[int, int, float] | None = None
    before: float = inf


class BendersSearch:
    """It dives into the branch that takes a candidate, and resumes from the best open bound."""

    def __init__(self, problem: Problem, best: Incumbents, empty: int, each: int) -> None:
        self._problem, self._best, self._empty, self._each = problem, best, empty, each
        self._constraints = Constraints(problem)
        self._objective = objective = problem.candidates.objective
        self._count = len(problem.candidates)
        self._grain = gcd(objective.grain, each, empty)
        self._bound = empty + problem.ceiling()
        self._waiting: list[tuple[int, int, _Node]] = []
        self._alive = problem.everyone
        self._root: Solved | None = None
        # For each side and rank, how far its branches have lowered the bound, and how many.
        self._losses, self._branches = np.zeros((2, 2, self._count))
        self.shares = np.zeros(self._count)
        self._steps = self._search()

    def bound(self) -> int:
        """No group that is still to be looked at is worth more."""
        return self._bound

    def step(self) -> int | None:
        """Solve the program once and return the effort, or None when the tree is exhausted."""
        self._problem.clock.check()
        return next(self._steps, None)

    def _search(self) -> Iterator[int]:
        arrivals, waiting = count(), self._waiting
        node: _Node | None = _Node((), self._alive, self._bound) if self._start() else None
        while node:
            children = yield from self._children(node)
            for child in children[1:]:
                heappush(waiting, (-child.bound, -next(arrivals), child))
            node = children[0] if children else heappop(waiting)[-1] if waiting else None
            if node:
                self._open(node.bound)
            yield 100
        self._bound = NOTHING

    def _open(self, bound: int) -> None:
        self._bound = max(bound, -self._waiting[0][0] if self._waiting else NOTHING)

    def _start(self) -> bool:
        """Build the program, unless there are too few candidates."""
        objective, sizes = self._objective, self._problem.query.sizes
        if self._count < sizes[0]:
            return False
        profit, most = objective.alpha * objective.additive - self._each, np.zeros(0)
        if not objective.additive:
            demands = objective.demands
            # Demands with the same best server are near each other, so their block has few servers.
            order = np.append(demands.servers, 0)[demands.starts[:-1]].argsort(kind="stable")
            self._block = np.zeros(len(demands), np.int64)
            self._block[order] = np.arange(len(order)) * min(_MOST_BLOCKS, len(order)) // len(order)
            keys = self._block[demands.demand] * self._count + demands.servers
            self._terms, self._term_of = np.unique(keys, return_inverse=True)
            most = np.bincount(self._block, self._whole_worth()).astype(float)
        # Dividing by a power of two rounds nothing.
        largest = max(np.abs(profit).max(), most.max(initial=1))
        self._scale = 2.0 ** (int(largest).bit_length() - 4)
        self._most = most / self._scale
        profits = np.concatenate([profit / self._scale, np.ones(len(most))])
        self._program = Program(profits, np.concatenate([np.ones(self._count), self._most]))
        everyone, ones = np.arange(self._count), np.ones(self._count)
        self._program.add(_rows([Cut(everyone, ones, sizes[0]), Cut(everyone, -ones, -sizes[-1])]))
        return True

    def _whole_worth(self) -> Floats:
        """What each demand is worth at most."""
        constants, slopes = self._objective.planes(np.ones(self._count))
        return constants + self._objective.demands.totals(slopes)

    def _children(self, node: _Node) -> Generator[int, None, list[_Node]]:
        """Cut until the bound stalls, and then split. The child to go on with comes first."""
        problem, members, stalled = self._problem, node.members, 0
        if node.bound <= self._best.floor:
            return []
        self._fix_at_root()
        pool = self._constraints.restrict(members, node.pool & self._alive)
        if bits.of(members) & ~self._alive:
            return []
        if not pool or len(members) == problem.query.size:
            self._offer(list(members))
            return []
        lower, upper = np.zeros((2, self._count + len(self._most)))
        lower[list(members)] = upper[list(members)] = upper[bits.unpack(pool)] = 1
        upper[self._count :], last = self._most, inf
        while True:
            effort, wanted = problem.network.effort, self._wanted()
            problem.statistics["benders_programs"] += 1
            solved = self._program.solve(lower, upper, wanted - 1e-9 * abs(wanted), _SIZE_CUTS)
            shares = self.shares = solved.values[: self._count]
            if node.branch and solved.finished:
                self._learn(node, max(solved.bound, wanted))
                node = node._replace(branch=None)
            if whole := solved.bound >= wanted and np.abs(shares - shares.round()).max() < TINY:
                self._offer(np.flatnonzero(shares > 0.5).tolist())
            node = node._replace(bound=min(node.bound, self._rounded_down(solved.bound)))
            self._open(node.bound)
            if node.bound <= self._best.floor:
                problem.note("benders")
                yield solved.effort
                return []
            cut = solved.finished and self._cut(solved)
            yield solved.effort + self._cutting_effort + problem.network.effort - effort
            gap = solved.bound - max(wanted, solved.bound - 0.1 * abs(solved.bound))
            progress = last - solved.bound > _PROGRESS * gap
            stalled = stalled if not solved.finished else 0 if progress else stalled + 1
            last, patience = solved.bound, _PATIENCE if self._root else _ROOT_PATIENCE
            if solved.finished and (not cut or stalled > patience * (5 if whole else 1)):
                break
        self._root = self._root or solved._replace(
            profits=np.where(upper > 0, solved.profits, -inf)
        )
        self._round(members, pool, shares)
        return self._split(node, pool, solved)

    def _split(self, node: _Node, pool: int, solved: Solved) -> list[_Node]:
        # Reduced-cost fixing: whoever would take the bound below what is wanted stays as it is.
        ranks, spare = bits.unpack(pool), solved.bound - self._wanted()
        profits = solved.profits[ranks]
        self._problem.note("benders_reduced_cost", (np.abs(profits) > spare).any())
        members = (*node.members, *ranks[profits > spare].tolist())
        if spare < 0 or len(members) > self._problem.query.size:
            return []
        if (
            not len(ranks := ranks[np.abs(profits) <= spare])
            or len(members) == self._problem.query.size
        ):
            return [_Node(members, 0, node.bound)]
        # Pseudocost branching (Bénichou et al., 1971), by the product of the two sides' losses.
        shares = solved.values[ranks].clip(0, 1)
        usual = (self._losses.sum(axis=1) + 1e-3) / (self._branches.sum(axis=1) + 1)
        down, up = (self._losses[:, ranks] + usual[:, None] / 4) / (self._branches[:, ranks] + 0.25)
        scores = (down * shares + 1e-6) * (up * (1 - shares) + 1e-6) * (1 + shares)
        fractional = (shares > TINY) & (shares < 1 - TINY)
        place = int(np.argmax(scores * fractional if fractional.any() else shares))
        rank, share = int(ranks[place]), float(shares[place])
        rest = bits.pack(ranks) ^ 1 << rank
        return [
            _Node((*members, rank), rest, node.bound, (rank, 1, 1 - share), solved.bound),
            _Node(members, rest, node.bound, (rank, 0, share), solved.bound),
        ]

    def _learn(self, node: _Node, bound: float) -> None:
        assert node.branch
        rank, side, moved = node.branch
        if moved > TINY and bound > -inf:
            self._losses[side, rank] += max(node.before - bound, 0) / moved
            self._branches[side, rank] += 1

    def _fix_at_root(self) -> None:
        """A better group lets the root's reduced costs rule out more, and shrinks the program."""
        if self._root:
            hopeless: Flags = -self._root.profits > self._root.bound - self._wanted()
            hopeless[self._count :] = False
            alive = self._alive & ~bits.pack(np.flatnonzero(hopeless))
            if alive.bit_count() < 0.8 * self._alive.bit_count():
                self._alive = alive
                self._program.drop_columns(hopeless)

    def _cut(self, solved: Solved) -> bool:
        """Add the cuts that a solution breaks, and say if there were any."""
        shares = solved.values[: self._count]
        if cuts := self._constraints.cuts(shares):
            self._program.add(_rows(cuts))
        if self._objective.additive:
            return bool(cuts)
        constants, slopes = self._objective.planes(shares)
        constants = np.bincount(self._block, constants) / self._scale
        slopes = np.bincount(self._term_of, slopes, len(self._terms)) / self._scale
        blocks, ranks = np.divmod(self._terms, self._count)
        worth = constants + np.bincount(blocks, slopes * shares[ranks], len(constants))
        broken = np.flatnonzero(solved.values[self._count :] > worth + 1e-7)
        terms = (slopes > 0) & np.isin(blocks, broken)
        rows = np.concatenate([broken.searchsorted(blocks[terms]), np.arange(len(broken))])
        order = rows.argsort(kind="stable")
        columns = np.concatenate([ranks[terms], self._count + broken])[order]
        coefficients = np.concatenate([slopes[terms], np.full(len(broken), -1.0)])[order]
        self._program.add(Rows(rows[order], columns, coefficients, -constants[broken]))
        return bool(cuts) or bool(len(broken))

    @property
    def _cutting_effort(self) -> int:
        entries = len(self._problem.candidates.demands.servers)
        return 200 + entries // 50 + 1_500 * self._problem.query.connected

    def _round(self, members: tuple[int, ...], pool: int, shares: Floats) -> None:
        """Try the likeliest members as a group."""
        ranks = bits.unpack(pool)
        likely = ranks[np.argsort(-shares[ranks], kind="stable")]
        self._offer([*members, *likely[: max(round(shares.sum()) - len(members), 0)].tolist()])

    def _offer(self, ranks: list[int]) -> None:
        problem = self._problem
        if len(ranks) in problem.query.sizes:
            value = self._empty - self._each * len(ranks) + problem.value(ranks)
            if value > self._best.floor and self._constraints.allow(ranks):
                self._best.offer(value, problem.candidates.nodes[ranks].tolist())

    def _wanted(self) -> float:
        """The next value that a group can have, as the program counts it."""
        better = (self._best.floor // self._grain + 1) * self._grain
        return (better + self._problem.tolerance(better, self._grain) - self._empty) / self._scale

    def _rounded_down(self, bound: float) -> int:
        """The best value that a group can have under a bound."""
        if bound == -inf or (value := self._empty + floor(bound * self._scale)) < 0:
            return NOTHING
        return (value - self._problem.tolerance(value, self._grain)) // self._grain * self._grain


def _rows(cuts: list[Cut]) -> Rows:
    rows: Ints = np.repeat(np.arange(len(cuts)), [len(cut.ranks) for cut in cuts])
    ranks, coefficients = (np.concatenate(parts) for parts in list(zip(*cuts, strict=True))[:2])
    return Rows(rows, ranks, coefficients, np.array([cut.least for cut in cuts], float))
