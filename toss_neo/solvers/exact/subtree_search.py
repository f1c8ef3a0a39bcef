"""Local search for a good connected group. It proves nothing.

In a graph the best connected group is hard to find, but in a tree it is a knapsack (Johnson and
Niemi, 1983). So this grows one tree after another along paths of accurate objects, and takes the
best subtree of each.
"""

from collections.abc import Callable
from heapq import heappop, heappush

import numpy as np

from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.constraints import Constraints
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.neighbours import Adjacency
from toss_neo.solvers.model.problem import Problem

_TREE_SIZE = 25  # Times the group's size. Set by hand, like the random factors below.


class SubtreeSearch:
    """Each tree leans towards the relaxation's latest solution, or the best group, or neither."""

    def __init__(
        self, problem: Problem, best: Incumbents, shares: Callable[[], Floats | None]
    ) -> None:
        self._problem = problem
        self._constraints = Constraints(problem)
        self._best = best
        self._shares = shares
        self._random = np.random.default_rng(0)
        self._worth = problem.candidates.alpha / max(problem.ceiling() / problem.query.size, 1)
        self._turn = 0

    def bound(self) -> int:
        """The bound that needs no search."""
        return self._problem.ceiling()

    def step(self) -> int:
        """Try one tree and return its effort."""
        problem, random, size = self._problem, self._random, self._problem.query.size
        problem.clock.check()
        assert problem.edges
        leaning = self._leaning()
        root = int(np.argmax((leaning + 1e-9) * (self._worth + 0.1) * random.random(len(leaning))))
        # An object that is better than the mean member has a negative cost, to attract paths.
        mean = random.uniform(0.7, 1.05)
        costs = (mean - self._worth + 0.15 * random.random(len(leaning))).clip(-0.3)
        costs = np.where(costs > 0, costs * (1 - 0.95 * leaning), costs)
        order, parents, seen = _grow(problem.edges, costs, root, _TREE_SIZE * size)
        group = _best_subtree(order, parents, self._worth, size)
        if group and problem.value(group) > self._best.floor and self._constraints.allow(group):
            problem.offer(group, self._best)
        return 200 + len(costs) // 25 + 10 * len(order) + seen // 2

    def _leaning(self) -> Floats:
        self._turn += 1
        leaning, shares = np.zeros(len(self._worth)), self._shares()
        if self._turn % 4 in (0, 2) and shares is not None:
            leaning = np.sqrt(shares.clip(0, 1))
        elif self._turn % 4 == 1 and self._best.groups:
            ranks = self._problem.candidates.among(np.array(list(self._best.groups[0].nodes)))
            leaning[ranks] = self._random.random(len(ranks)) < 0.8
        return leaning


def _grow(
    edges: Adjacency, costs: Floats, root: int, most: int
) -> tuple[list[int], list[int], int]:
    """A tree of cheap paths: its ranks, the place of each one's parent, and how many were seen."""
    order: list[int] = []
    parents: list[int] = []
    unseen = np.ones(len(costs), dtype=bool)
    unseen[root], queue = False, [(0.0, root, -1)]
    while queue and len(order) < most:
        distance, rank, parent = heappop(queue)
        row = edges.row(rank)
        new = row[unseen[row]]
        unseen[new] = False
        for other, cost in zip(new.tolist(), costs[new].tolist(), strict=True):
            heappush(queue, (distance + cost, other, len(order)))
        order.append(rank)
        parents.append(parent)
    return order, parents, len(order) + len(queue)


def _best_subtree(order: list[int], parents: list[int], worth: Floats, size: int) -> list[int]:
    """The best `size` of a tree that hang together with its root, or none.

    In preorder, each object is either taken, or skipped with all that hangs below it.
    """
    below = [1] * len(order)
    for place in range(len(order) - 1, 0, -1):
        below[parents[place]] += below[place]
    position, free = [0] * len(order), [1] * len(order)
    for place in range(1, len(order)):
        position[place] = free[parents[place]]
        free[parents[place]] += below[place]
        free[place] = position[place] + 1
    preorder = np.argsort(position).tolist()

    best = np.full((len(order) + 1, size + 1), -np.inf)  # From each position on, by places left.
    best[:, 0] = 0
    for at, place in reversed(list(enumerate(preorder))):
        taken = best[at + 1, :-1] + worth[order[place]]
        np.maximum(taken, best[at + below[place], 1:], out=best[at, 1:])
    group: list[int] = []
    at = 0
    while len(group) < size and best[0, size] > -np.inf:
        place, left = preorder[at], size - len(group)
        if best[at, left] > best[at + below[place], left]:
            group.append(order[place])
            at += 1
        else:
            at += below[place]
    return group
