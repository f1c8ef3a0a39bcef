"""The paper's baseline DpS: a dense subgraph of p objects, whatever their accuracy.

This is the O(n^(1/3)) algorithm of Feige, Peleg and Kortsarz, "The dense k-subgraph problem"
(Algorithmica 2001): the densest of what three procedures propose. It runs on the candidates, so
that its group passes tau and can be set beside the others.
"""

from collections.abc import Iterator

import numpy as np

from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.neighbours import Adjacency
from toss_neo.solvers.model.problem import Problem


def dps(problem: Problem, best: Incumbents) -> None:
    """Offer the densest proposal. It may break any constraint."""
    size = problem.query.size
    problem = problem.peeled(0)
    assert problem.edges
    # Ranks follow accuracy, which this baseline must not see, so ties go by a fixed shuffle.
    shuffle = np.random.default_rng(0).permutation(len(problem.candidates))
    edges = Adjacency(len(shuffle), shuffle[problem.edges.sources], shuffle[problem.edges.targets])
    densest, most = None, -1
    with problem.clock.running():
        for proposal in _proposals(edges, size):
            problem.statistics["proposals"] += 1
            padded = dict.fromkeys([*proposal.tolist(), *range(size)])
            group = np.array(list(padded)[:size])
            if (ends := int(np.isin(edges.rows(group), group).sum())) > most:
                densest, most = group, ends
            if most == size * (size - 1):  # A clique: nothing is denser.
                break
            problem.clock.check()
    if densest is not None:
        problem.offer(shuffle.argsort()[densest].tolist(), best)


def _proposals(edges: Adjacency, size: int) -> Iterator[Ints]:
    half = size // 2
    # Procedure 1: the ends of any p/2 edges.
    once = np.flatnonzero(edges.sources < edges.targets)[:half]
    yield np.concatenate([edges.sources[once], edges.targets[once]])

    # Procedure 2: the p/2 of highest degree, and those with the most neighbours among them.
    by_degree = np.argsort(-edges.degrees, kind="stable")
    hubs = by_degree[:half]
    yield np.concatenate([hubs, _commonest(edges.rows(hubs), size)])

    # Procedure 3, without those hubs: from each object, the p/2 that the most walks of two steps
    # lead to, and its neighbours with the most edges to them.
    rest = np.sort(by_degree[half:])
    thinned = edges.take(rest)
    for v in np.argsort(-thinned.degrees, kind="stable")[: np.count_nonzero(thinned.degrees)]:
        ends = _commonest(thinned.rows(thinned.row(v)), half)
        back = thinned.rows(ends)
        yield rest[np.concatenate([ends, _commonest(back[np.isin(back, thinned.row(v))], size)])]


def _commonest(ranks: Ints, count: int) -> Ints:
    distinct, times = np.unique(ranks, return_counts=True)
    return distinct[np.argsort(-times, kind="stable")[:count]]
