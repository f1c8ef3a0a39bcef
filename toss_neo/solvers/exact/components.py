"""Share a group's places among the connected parts of the core.

Under a degree constraint alone, what a group takes from one part has no bearing on another. A
search of the whole cannot see that. Where the parts are many and small, it tries every mix of
near-equal pieces before it has shown that fifteen places cannot be filled with pairs.
"""

from bisect import bisect_right
from collections import defaultdict
from dataclasses import replace

import numpy as np

from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.exact.portfolio import run_portfolio
from toss_neo.solvers.model.incumbents import NOTHING, Group, Incumbents
from toss_neo.solvers.model.problem import Problem

Piece = tuple[int, int]  # A part, and how many members come from it.


def search_by_components(problem: Problem, best: Incumbents) -> None:
    """Prove the best group of a problem whose edges are at hand.

    Each piece starts with an upper bound, the value of the part's best candidates. The best sharing
    by those values is then checked piece by piece, until one holds or none exceeds the floor.
    """
    assert problem.edges
    size, degree = problem.query.size, problem.query.degree
    parts = sorted(problem.edges.components(), key=len, reverse=True)
    sums = [problem.candidates.alpha[ranks[:size]].cumsum() for ranks in parts]
    shortness = [-len(one) for one in sums]
    # By count, then by part, for the parts that are large enough. A member brings its neighbours
    # with it, so a piece has more than `degree` members.
    bounds = {
        count: np.array([one[count - 1] for one in sums[: bisect_right(shortness, -count)]])
        for count in range(degree + 1, len(sums[0]) + 1)
    }

    solved: dict[Piece, Group] = {}
    while True:
        problem.clock.check()
        bound, pieces = _best_sharing(problem, bounds)
        best.cap(bound)
        if best.proven:
            problem.note("components")
            return
        unsolved = [piece for piece in pieces if piece not in solved]
        if unsolved:
            piece = part, count = min(unsolved, key=lambda piece: len(parts[piece[0]]))
            at_most = int(bounds[count][part])
            # The other pieces give no more than their bounds, so this one must give the rest.
            found = Incumbents(floor=max(best.floor - (bound - at_most), NOTHING))
            alone = replace(problem.take(parts[part]), query=problem.query._with(size=count))
            run_portfolio(alone, found)
            bounds[count][part] = min(at_most, max(found.ceiling, found.floor))
            if found.groups:
                solved[piece] = found.groups[0]
        if all(piece in solved for piece in pieces):
            groups = [solved[piece] for piece in pieces]
            nodes = [node for group in groups for node in group.nodes]
            best.offer(sum(group.value for group in groups), nodes)


def _best_sharing(problem: Problem, bounds: dict[int, Ints]) -> tuple[int, list[Piece]]:
    """The knapsack: at most one piece a part, with all the places filled."""
    size, degree = problem.query.size, problem.query.degree
    offers = defaultdict(list)
    for count, values in bounds.items():
        # Beside this piece a sharing has room for only so many others. So among one more than
        # that of the best parts for this count, one is free to stand in for any lesser one.
        for part in np.argsort(-values, kind="stable")[: (size - count) // (degree + 1) + 1]:
            if values[part] > NOTHING:
                offers[int(part)].append(count)

    best = np.full(size + 1, NOTHING)  # The best value for each number of places.
    best[0] = 0
    taken = {part: np.zeros(size + 1, dtype=np.int16) for part in offers}
    for part, counts in offers.items():
        problem.clock.check()
        before = best.copy()
        for count in counts:
            rest = before[: size + 1 - count]
            better = (rest > NOTHING) & (rest + bounds[count][part] > best[count:])
            best[count:][better] = rest[better] + bounds[count][part]
            taken[part][count:][better] = count
    pieces, places = [], size
    for part in reversed(offers):
        if count := int(taken[part][places]):
            pieces.append((part, count))
            places -= count
    return int(best[size]), pieces
