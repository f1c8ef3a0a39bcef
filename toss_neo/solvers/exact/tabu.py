"""Improve one group under a degree constraint, a swap at a time."""

from collections.abc import Iterator

import numpy as np

from toss_neo.solvers.model.bits import Floats, Ints
from toss_neo.solvers.model.neighbours import Adjacency

_ENTRANTS = 150


def tabu_walk(
    edges: Adjacency,
    worth: Floats,
    degree: int,
    start: list[int],
    patience: int,
    random: np.random.Generator,
) -> Iterator[list[int] | None]:
    """Yield the group before each swap, or None while it is invalid.

    Each missing edge is fined. The fine rises while the group is invalid and falls while it is
    valid, which keeps the walk near the border. It ends after `patience` swaps with no gain.
    """
    group = np.array(start)
    linked = np.zeros((len(group), len(worth)), dtype=bool)  # By place, then by rank.
    for place, rank in enumerate(start):
        linked[place, edges.row(rank)] = True
    inside = linked.sum(axis=0)
    frozen = np.zeros(len(worth), dtype=np.int64)  # Until which move.
    fine, record, move, last_move = 0.3, (-np.inf, 0.0), 0, patience
    while (move := move + 1) < last_move:
        lacking = int(np.maximum(degree - inside[group], 0).sum())
        yield None if lacking else group.tolist()
        if (standing := (-lacking, round(worth[group].sum(), 9))) > record:
            record, last_move = standing, move + patience
        fine = min(max(fine * (1.15 if lacking else 0.6), 0.01), 10)

        free = (inside > 0) & (frozen <= move)
        free[group] = False
        entrants = _most_promising(np.flatnonzero(free), worth, fine * inside)
        if not len(entrants):
            return
        score = worth[entrants] - worth[group, None]
        score -= fine * _lacking_after(linked[:, group], linked[:, entrants], degree)
        score[frozen[group] > move] = -np.inf
        place, entrant = divmod(int(score.argmax()), len(entrants))

        frozen[group[place]] = move + random.integers(4, 12)
        inside[edges.row(group[place])] -= 1
        group[place] = entrants[entrant]
        frozen[group[place]] = move + random.integers(1, 4)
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
