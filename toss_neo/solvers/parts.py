"""Share a group's places among the connected parts of the core.

Under a degree constraint alone, what a group takes from one part has no bearing on another. A
search of the whole cannot see that. Where the parts are many and small, it tries every mix of
near-equal pieces before it believes that fifteen places cannot be filled with pairs.
"""

from dataclasses import replace

import numpy as np

from toss_neo.solvers.incumbents import NOTHING, Group, Incumbents
from toss_neo.solvers.problem import Problem
from toss_neo.solvers.race import race

Piece = tuple[int, int]  # A part, and how many members come from it.


def search_by_parts(problem: Problem, best: Incumbents) -> int:
    """Fill `best`, and return a bound on the groups of `problem` that it does not hold.

    Each piece starts with a hopeful value, that of the part's best candidates. The best sharing
    by those values is then checked piece by piece, until one holds or none exceeds the floor.
    """
    assert problem.edges
    size, degree = problem.query.size, problem.query.degree
    parts = problem.edges.components()
    hopes = np.full((len(parts), size + 1), NOTHING)
    for part, ranks in enumerate(parts):
        sums = problem.candidates.alpha[ranks[:size]].cumsum()
        # A member brings its neighbours with it, so a piece has more than `degree` members.
        hopes[part, degree + 1 : len(sums) + 1] = sums[degree:]

    solved: dict[Piece, Group] = {}
    while True:
        bound, pieces = _best_sharing(hopes, size // (degree + 1))
        if bound <= best.floor or problem.clock.stopped:
            return bound
        unsolved = [piece for piece in pieces if piece not in solved]
        if unsolved:
            piece = part, count = min(unsolved, key=lambda piece: len(parts[piece[0]]))
            # The other pieces give no more than is hoped of them, so this one must give the rest.
            found = Incumbents(floor=max(best.floor - (bound - int(hopes[piece])), NOTHING))
            alone = replace(problem.take(parts[part]), query=replace(problem.query, size=count))
            hopes[piece] = min(hopes[piece], max(race(alone, found), found.floor))
            if found.groups:
                solved[piece] = found.groups[0]
        if all(piece in solved for piece in pieces):
            groups = [solved[piece] for piece in pieces]
            nodes = [node for group in groups for node in group.nodes]
            best.offer(sum(group.value for group in groups), nodes)


def _best_sharing(hopes: np.ndarray, most: int) -> tuple[int, list[Piece]]:
    """The knapsack: at most one piece a part, with all the places filled."""
    size = hopes.shape[1] - 1
    # A sharing has at most `most` pieces. So one of the `most` best parts for a count is free to
    # stand in for any lesser one.
    leaders = np.argsort(-hopes, axis=0, kind="stable")[:most]
    useful = np.unique(leaders[np.take_along_axis(hopes, leaders, axis=0) > NOTHING])
    values = np.full(size + 1, NOTHING)  # The best value for each number of places.
    values[0] = 0
    counts = np.zeros((len(useful), size + 1), dtype=np.int64)
    for row, part in enumerate(useful):
        before = values.copy()
        for count in np.flatnonzero(hopes[part] > NOTHING):
            rest = before[: size + 1 - count]
            better = (rest > NOTHING) & (rest + hopes[part, count] > values[count:])
            values[count:][better] = rest[better] + hopes[part, count]
            counts[row, count:][better] = count
    pieces, places = [], size
    for row in reversed(range(len(useful))):
        if taken := int(counts[row, places]):
            pieces.append((int(useful[row]), taken))
            places -= taken
    return int(values[size]), pieces
