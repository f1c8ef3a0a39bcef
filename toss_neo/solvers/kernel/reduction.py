"""Shrink a model before it is searched."""

import numpy as np

from toss_neo.solvers.arrays import Flags, Ints
from toss_neo.solvers.kernel.model import Model, flags, induced, pack
from toss_neo.solvers.model.problem import Problem


def reduced(
    model: Model, members: Ints, pool: Flags, problem: Problem
) -> tuple[Model, Ints, Flags] | None:
    """A model on the members and who can join them, with its vertices and its pool.

    It is None if too few can. Of equally accurate vertices, the best linked come first.
    """
    fixed = np.isin(np.arange(len(pool)), members)
    alive = pool | fixed
    if len(model.compatible):
        alive &= fixed | flags(model.compatible[fixed], len(alive)).all(axis=0)
    before, links = alive.sum(), _peel(model, alive)
    problem.note("model_core", alive.sum() < before)
    if alive.sum() < model.size or not alive[fixed].all():
        return None
    kept = np.flatnonzero(alive)
    kept = kept[np.lexsort((-links[kept], -model.alpha[kept]))]
    return induced(model, kept, problem.clock), kept, ~fixed[kept]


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
