"""Shrink a model before it is searched."""

import numpy as np

from toss_neo.solvers.arrays import Flags, Ints
from toss_neo.solvers.kernel.model import Model, flags, induced, pack
from toss_neo.solvers.model.problem import Problem

# Set by hand: squaring a matrix of this side takes some milliseconds.
_MOST_MULTIPLIED = 700


def reduced(
    model: Model, members: Ints, pool: Flags, problem: Problem
) -> tuple[Model, Ints, Flags] | None:
    """A model on the members and who can join them, with its vertices and its pool.

    It is None if too few can. Of equally accurate vertices, the best linked come first.
    """
    fixed, vertices = np.isin(np.arange(len(pool)), members), np.arange(len(pool))
    alive = pool | fixed
    while True:
        if len(model.compatible):
            alive &= fixed | flags(model.compatible[fixed], len(alive)).all(axis=0)
        before, links = alive.sum(), _peel(model, alive)
        problem.note("model_core", alive.sum() < before)
        if alive.sum() < model.size or not alive[fixed].all():
            return None
        kept = np.flatnonzero(alive)
        kept = kept[np.lexsort((-links[kept], -model.alpha[kept]))]
        model, vertices, fixed = induced(model, kept, problem.clock), vertices[kept], fixed[kept]
        if not (tighter := _by_common_neighbours(model)):
            return model, vertices, ~fixed
        problem.note("model_common_neighbours", True)
        model, alive = tighter, np.ones(len(kept), bool)


def _peel(model: Model, alive: Flags) -> Ints:
    """Each member is compatible with all the others and has its degree, so lies in both cores."""
    links = np.zeros(len(alive), np.int64)
    while True:
        before = int(alive.sum())
        for matrix, least in (model.compatible, model.size - 1), (model.adjacent, model.degree):
            if len(matrix):
                links[alive] = np.bitwise_count(matrix[alive] & pack(alive)).sum(axis=1)
                alive &= links >= least
        if alive.sum() >= 0.98 * before:
            return links


def _by_common_neighbours(model: Model) -> Model | None:
    """The model without the pairs that share too few neighbours, if those are many.

    Two members that are not adjacent each have k neighbours among the p - 2 others, so they share
    at least 2k - p + 2. Adjacent ones need one fewer each, and share at least 2k - p. An edge
    between two that cannot both be members serves neither (Chang, Xu and Strash, VLDB 2022).
    """
    count, least = len(model.alpha), 2 * model.degree - model.size + 2
    if least <= 0 or not model.degree or count > _MOST_MULTIPLIED:
        return None
    adjacent = flags(model.adjacent, count)
    before = flags(model.compatible, count) if len(model.compatible) else ~np.eye(count, dtype=bool)
    edges = adjacent.astype(np.float32)
    compatible = before & (edges @ edges + 2 * edges >= least)
    if compatible.sum() >= 0.98 * before.sum():
        return None
    return model._replace(compatible=pack(compatible), adjacent=pack(adjacent & compatible))
