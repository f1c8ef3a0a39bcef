"""Tabu search for a good group under a degree constraint. It proves nothing.

When the degree is high, the exact searches can run long before they meet any valid group, and
they prune nothing until they have one.
"""

from collections.abc import Iterator

import numpy as np

from toss_neo.solvers.bits import Ints
from toss_neo.solvers.incumbents import Incumbents
from toss_neo.solvers.problem import Problem

_ENTRANTS = 150
_PATIENCE = 60


class Swaps:
    """Grows a group around each candidate in turn, and improves it one swap at a time.

    A group may lack edges on the way. Each missing one is fined, and the fine rises while the
    group is invalid and falls while it is valid, which keeps the search near the border.
    """

    def __init__(self, problem: Problem, best: Incumbents) -> None:
        assert problem.edges
        self._problem = problem
        self._edges = problem.edges
        self._best = best
        self._steps = self._restarts()

    def bound(self) -> int:
        """The bound that needs no search."""
        return self._problem.ceiling()

    def step(self) -> int:
        """Make one swap and return its effort."""
        self._problem.clock.check()
        return next(self._steps)

    def _restarts(self) -> Iterator[int]:
        problem = self._problem
        self._alpha = problem.candidates.alpha / max(problem.ceiling() / problem.query.size, 1)
        self._random = np.random.default_rng(0)
        effort = 250 + len(self._alpha) // 50 + 5 * problem.query.size
        while True:
            for seed in range(len(self._alpha)):
                for start in (self._grow(seed), self._shake()):
                    for _ in self._improve(start) if start else ():
                        yield effort
                yield effort

    def _grow(self, seed: int, group: list[int] | None = None) -> list[int]:
        """Add whoever has the most neighbours in the group, until it is full."""
        group = group or [seed]
        pull = self._random.uniform(0, 2) * self._alpha + self._random.random(len(self._alpha))
        np.add.at(pull, self._edges.rows(np.array(group)), 1)
        pull[group] = -np.inf
        while len(group) < self._problem.query.size:
            group.append(int(pull.argmax()))
            pull[group[-1]] = -np.inf
            pull[self._edges.row(group[-1])] += 1
        return group

    def _shake(self) -> list[int]:
        """Regrow the best group from a random part of it."""
        if not self._best.groups:
            return []
        nodes = np.array(list(self._best.groups[0].nodes))
        ranks = self._random.permutation(self._problem.candidates.among(nodes))
        kept = ranks[: self._random.integers(1, self._problem.query.size)].tolist()
        return self._grow(0, kept)

    def _improve(self, start: list[int]) -> Iterator[None]:
        problem, degree = self._problem, self._problem.query.degree
        group = np.array(start)
        linked = np.zeros((len(group), len(self._alpha)), dtype=bool)  # By place, then by rank.
        for place, rank in enumerate(start):
            linked[place, self._edges.row(rank)] = True
        inside = linked.sum(axis=0)
        frozen = np.zeros(len(self._alpha), dtype=np.int64)  # Until which move.
        fine, record, move, last_move = 0.3, (-np.inf, 0), 0, _PATIENCE
        while (move := move + 1) < last_move:
            yield
            lacking = int(np.maximum(degree - inside[group], 0).sum())
            ranks = group.tolist()
            value = problem.value(ranks)
            if not lacking and value > self._best.floor and problem.allows(ranks):
                problem.offer(ranks, self._best)
            if (-lacking, value) > record:
                record, last_move = (-lacking, value), move + _PATIENCE
            fine = min(max(fine * (1.15 if lacking else 0.6), 0.01), 10)

            entrants = self._entrants(group, inside, frozen > move, fine)
            if not len(entrants):
                return
            score = self._alpha[entrants] - self._alpha[group, None]
            score -= fine * _lacking_after(linked[:, group], linked[:, entrants], degree)
            score[frozen[group] > move] = -np.inf
            place, entrant = divmod(int(score.argmax()), len(entrants))
            frozen[group[place]] = move + self._random.integers(4, 12)
            inside[self._edges.row(group[place])] -= 1
            group[place] = entrants[entrant]
            frozen[group[place]] = move + self._random.integers(1, 4)
            row = self._edges.row(group[place])
            inside[row] += 1
            linked[place] = False
            linked[place, row] = True

    def _entrants(self, group: Ints, inside: Ints, frozen: np.ndarray, fine: float) -> Ints:
        """The most promising neighbours of the group."""
        free = (inside > 0) & ~frozen
        free[group] = False
        ranks = np.flatnonzero(free)
        promise = self._alpha[ranks] + fine * inside[ranks]
        return ranks[np.argsort(-promise, kind="stable")[:_ENTRANTS]]


def _lacking_after(members: np.ndarray, entrants: np.ndarray, degree: int) -> np.ndarray:
    """The missing neighbours in all, for each member that leaves and each entrant that joins."""
    short = degree - members.sum(axis=0) + members  # Row: who leaves. Column: who stays.
    np.fill_diagonal(short, 0)
    helped = (short > 0).astype(np.float32) @ entrants.astype(np.float32)
    own = np.maximum(degree - entrants.sum(axis=0) + entrants, 0)
    lacking: np.ndarray = np.maximum(short, 0).sum(axis=1)[:, None] - helped + own
    return lacking
