"""Tabu search (Glover, 1989) for a good group under a degree constraint. It proves nothing.

When the degree is high, the exact searches can run long before they meet any valid group, and
they prune nothing until they have one.
"""

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.constraints import Constraints
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.neighbours import Adjacency
from toss_neo.solvers.model.problem import Problem

# Set by hand, like the tenures and penalties below. They change only how soon a group is found.
_PIECES = 300
_ENTRANTS = 150


class TabuSearch:
    """Starts a tabu walk from one group after another.

    A group under a high degree is often two dense pieces far apart, and no swap leads from one
    such pair to another. So it also walks among groups that are too small, and joins the best.
    """

    def __init__(self, problem: Problem, best: Incumbents) -> None:
        assert problem.edges
        self._problem = problem
        self._constraints = Constraints(problem)
        self._edges = problem.edges
        self._best = best
        self._size, self._degree = problem.query.size, problem.query.degree
        self._worth = problem.candidates.alpha / max(problem.ceiling() / self._size, 1)
        self._pieces: dict[tuple[int, ...], float] = {}  # Valid but too small, with mean worth.
        self._steps = self._walks()

    def bound(self) -> int:
        """The bound that needs no search."""
        return self._problem.ceiling()

    def step(self) -> int:
        """Make one swap and return its effort."""
        self._problem.clock.check()
        group = next(self._steps)
        if group and len(group) < self._size:
            self._pieces[tuple(sorted(group))] = self._worth[group].mean()
        elif (
            group
            and self._problem.value(group) > self._best.floor
            and self._constraints.allow(group)
        ):
            self._problem.offer(group, self._best)
        return 150 + len(self._worth) // 100 + 5 * self._size

    def _walks(self) -> Iterator[list[int] | None]:
        self._random = np.random.default_rng(0)
        for start, size, patience in self._starts():
            grown = self._grow(start, size)
            yield from _walk(self._edges, self._worth, self._degree, grown, patience, self._random)

    def _starts(self) -> Iterator[tuple[list[int], int, int]]:
        """Some members, the size to grow them to, and the walk's patience."""
        smallest = self._degree + 1
        for turn, seed in enumerate(cycle(range(len(self._worth)))):
            yield [seed], self._size, 10
            if self._size >= 2 * smallest:
                yield [seed], int(self._random.integers(smallest, self._size - smallest + 1)), 6
            if turn % 3 == 2 and self._pieces:
                yield self._two_pieces(), self._size, 10
            if turn % 6 == 5 and self._best.groups:
                yield self._part_of_the_best() or [seed], self._size, 40

    def _grow(self, group: list[int], size: int) -> list[int]:
        """Add whoever has the most neighbours in the group, give or take, until it is full."""
        pull = self._random.uniform(0, 1.5) * self._worth + self._random.random(len(self._worth))
        np.add.at(pull, self._edges.rows(np.array(group)), 1)
        pull[group] = -np.inf
        while len(group) < size:
            group.append(int(pull.argmax()))
            pull[group[-1]] = -np.inf
            pull[self._edges.row(group[-1])] += 1
        return group

    def _two_pieces(self) -> list[int]:
        """One of the best pieces, with the piece that adds most to it."""
        pieces = sorted(self._pieces, key=self._pieces.__getitem__, reverse=True)[:_PIECES]
        self._pieces = {piece: self._pieces[piece] for piece in pieces}
        one = pieces[self._random.integers(min(len(pieces), 12))]
        joined = (sorted({*one, *other}) for other in pieces)
        return max((both for both in joined if len(both) <= self._size), key=self._problem.value)

    def _part_of_the_best(self) -> list[int]:
        ranks = self._problem.candidates.among(np.array(list(self._best.groups[0].nodes)))
        kept = self._random.integers(1, self._size)
        return list(self._random.permutation(ranks)[:kept].tolist())


def _walk(
    edges: Adjacency,
    worth: Floats,
    degree: int,
    start: list[int],
    patience: int,
    random: np.random.Generator,
) -> Iterator[list[int] | None]:
    """Yield the group before each swap, or None while it is invalid.

    Each missing edge has a penalty, which rises while the group is invalid and falls while it is
    valid, which keeps the walk near the border. It ends after `patience` swaps with no gain.
    """
    group = np.array(start)
    linked = np.zeros((len(group), len(worth)), dtype=bool)  # By place, then by rank.
    for place, rank in enumerate(start):
        linked[place, edges.row(rank)] = True
    inside = linked.sum(axis=0)
    tabu = np.zeros(len(worth), dtype=np.int64)  # Until which move.
    penalty, record, move, last_move = 0.3, (-np.inf, 0.0), 0, patience
    while (move := move + 1) < last_move:
        lacking = int(np.maximum(degree - inside[group], 0).sum())
        yield None if lacking else group.tolist()
        if (standing := (-lacking, round(worth[group].sum(), 9))) > record:
            record, last_move = standing, move + patience
        penalty = min(max(penalty * (1.15 if lacking else 0.6), 0.01), 10)

        free = (inside > 0) & (tabu <= move)
        free[group] = False
        entrants = _most_promising(np.flatnonzero(free), worth, penalty * inside)
        if not len(entrants):
            return
        score = worth[entrants] - worth[group, None]
        score -= penalty * _lacking_after(linked[:, group], linked[:, entrants], degree)
        score[tabu[group] > move] = -np.inf
        place, entrant = divmod(int(score.argmax()), len(entrants))

        tabu[group[place]] = move + random.integers(4, 12)
        inside[edges.row(group[place])] -= 1
        group[place] = entrants[entrant]
        tabu[group[place]] = move + random.integers(1, 4)
        row = edges.row(group[place])
        inside[row] += 1
        linked[place] = False
        linked[place, row] = True


def _most_promising(ranks: Ints, worth: Floats, pull: Floats) -> Ints:
    return ranks[np.argsort(-(worth[ranks] + pull[ranks]), kind="stable")[:_ENTRANTS]]


def _lacking_after(members: np.ndarray, entrants: np.ndarray, degree: int) -> np.ndarray:
    """The missing neighbours in all, for each member that leaves and each entrant that joins."""
    short = degree - members.sum(axis=0) + members  # Row: who leaves. Column: who stays.
    np.fill_diagonal(short, 0)
    helped = (short > 0).astype(np.float32) @ entrants.astype(np.float32)
    own = np.maximum(degree - entrants.sum(axis=0) + entrants, 0)
    lacking: np.ndarray = np.maximum(short, 0).sum(axis=1)[:, None] - helped + own
    return lacking
