"""Run the exact searches side by side, until one of them has a proof.

This is an algorithm portfolio (Gomes and Selman, "Algorithm portfolios", 2001).
"""

from math import inf
from typing import Protocol

from toss_neo.solvers.exact.branch_and_bound import BranchAndBound
from toss_neo.solvers.exact.branch_and_cut import BranchAndCut
from toss_neo.solvers.exact.kernel_search import KernelSearch
from toss_neo.solvers.exact.subtree_search import SubtreeSearch
from toss_neo.solvers.exact.tabu_search import TabuSearch
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.network import MOST_HELD
from toss_neo.solvers.model.problem import Problem

# Effort is a count of work, scaled so that one is about a microsecond. Turns are taken by effort
# and never by the clock, so the same query takes the same path on any machine.
MILLISECOND = 1_000
# Set by hand: a search that is unlikely to win gets one turn in this many.
_HANDICAP = 6
# Up to about this size a tree proves most queries on a degree, and beyond it the relaxation does.
_SMALL_GROUP = 8
# Set by hand: a subtree takes time that grows with the square of its size.
_LARGEST_SUBTREE = 200
# The bound is brought up to date five times for each report of progress.
_BETWEEN_CAPS = 20_000
# While the bound is this far above the best group, a better group is the likelier gain.
_FAR_FROM_A_PROOF = 1.1


class Search(Protocol):
    """A search that can be paused after any step."""

    def step(self) -> int | None:
        """Do a little work and return its effort, or None when nothing is left to do."""

    def bound(self) -> int:
        """No group that this search has yet to look at is worth more."""


def run_portfolio(problem: Problem, best: Incumbents, effort: float = inf) -> None:
    """Fill `best` with the groups of `problem`, and keep its ceiling up to date.

    No one search is best: bit sets win when the constraints leave few choices, and the relaxation
    when they leave many. They share their groups, and the one that has worked least goes next.
    """
    if best.proven:
        return
    query, count = problem.query, len(problem.candidates)
    linked = bool(query.degree or query.connected)
    tree, relaxed = BranchAndBound(problem, best), BranchAndCut(problem, best)
    kernel = KernelSearch(problem, best)
    # The tree goes first, since it ends most queries before HiGHS or Numba has been loaded.
    spent: dict[Search, int] = {tree: 0, relaxed: (10 if linked else 100) * MILLISECOND}
    if problem.candidates.nodes.min(initial=0) >= 0:  # The kernel cannot take placeholders.
        spent[kernel] = 10 * MILLISECOND
    if problem.edges and query.size <= count <= MOST_HELD // query.size:
        if query.connected and query.degree <= 1 and query.size <= _LARGEST_SUBTREE:
            spent[SubtreeSearch(problem, best, lambda: relaxed.shares)] = 30 * MILLISECOND
        elif query.degree:
            spent[TabuSearch(problem, best)] = 200 * MILLISECOND
    # Whether a few members leave few choices for the others, which is where a tree does well.
    confined = not linked or bool(query.hops) or query.size <= max(_SMALL_GROUP, 2 * query.degree)

    def is_favourite(search: Search) -> bool:
        if search is tree:
            return confined and not kernel.running
        if search is kernel:
            return confined
        if search is relaxed:
            return linked
        return relaxed.bound() > _FAR_FROM_A_PROOF * best.floor

    def cap() -> None:
        best.cap(min(search.bound() for search in spent))

    done = capped = 0
    with problem.clock.running():
        while done < effort and not best.proven:
            search, fetching = min(spent, key=spent.__getitem__), problem.network.effort
            if (work := search.step()) is None:
                break
            # Count fetches as this search's effort. The kernel reports its own in advance.
            if search is not kernel:
                work += problem.network.effort - fetching
            done += work
            spent[search] += work if is_favourite(search) else work * _HANDICAP
            if done > capped + _BETWEEN_CAPS:
                capped = done
                cap()
    cap()
