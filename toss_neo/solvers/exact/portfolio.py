"""Run the exact searches side by side, until one of them has a proof."""

from math import inf
from typing import Protocol

from toss_neo.solvers.exact.branch_and_bound import BranchAndBound
from toss_neo.solvers.exact.branch_and_cut import BranchAndCut
from toss_neo.solvers.exact.tabu_search import TabuSearch
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.network import MOST_HELD
from toss_neo.solvers.model.problem import Problem

# Effort is a count of work, scaled so that one is about a microsecond. Turns are taken by effort
# and never by the clock, so the same query takes the same path on any machine.
MILLISECOND = 1_000
# A search that is unlikely to win gets one turn in this many.
_HANDICAP = 6
_SMALL_GROUP = 8
# While the bound is this far above the best group, a better group is the likelier gain.
_FAR_FROM_A_PROOF = 1.1


class Search(Protocol):
    """A search that can be paused after any step."""

    def step(self) -> int | None:
        """Do a little work and return its effort, or None when nothing is left to do."""

    def bound(self) -> int:
        """No group that this search has yet to look at is worth more."""


def run_portfolio(problem: Problem, best: Incumbents, effort: float = inf) -> int:
    """Fill `best`, and return a bound on the groups of `problem` that it does not hold.

    No one search is best: bit sets win when the constraints leave few choices, and the relaxation
    when they leave many. They share their groups, and the one that has worked least goes next.
    """
    query = problem.query
    tree, relaxed = BranchAndBound(problem, best), BranchAndCut(problem, best)
    # A head start for the bit sets, which end most queries before HiGHS has been loaded.
    spent: dict[Search, int] = {tree: 0, relaxed: (10 if query.degree else 100) * MILLISECOND}
    count = len(problem.candidates)
    if problem.edges and query.degree and query.size <= count <= MOST_HELD // query.size:
        spent[TabuSearch(problem, best)] = 200 * MILLISECOND

    def is_favourite(search: Search) -> bool:
        if search is tree:
            return not query.degree or bool(query.hops) or query.size <= _SMALL_GROUP
        if search is relaxed:
            return bool(query.degree)
        return relaxed.bound() > _FAR_FROM_A_PROOF * best.floor

    with problem.clock.running():
        while effort > 0:
            search, fetching = min(spent, key=spent.__getitem__), _fetching(problem)
            if (work := search.step()) is None:
                break
            work += _fetching(problem) - fetching
            effort -= work
            spent[search] += work if is_favourite(search) else work * _HANDICAP
    return min(search.bound() for search in spent)


def _fetching(problem: Problem) -> int:
    """The effort that the database has spent so far. A search pays for what it asks."""
    counts = problem.statistics
    lookups = 60 * counts["neighbourhoods"] + 600 * counts["paths"]
    return 1500 * counts["round_trips"] + lookups + counts["fetched"]
