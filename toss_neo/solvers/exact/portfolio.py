"""Run the exact searches side by side, until one of them has a proof.

This is an algorithm portfolio (Gomes and Selman, "Algorithm portfolios", 2001).
"""

from collections.abc import Callable
from math import inf

from toss_neo.solvers.exact.branch_and_bound import BranchAndBound
from toss_neo.solvers.exact.branch_and_cut import BranchAndCut
from toss_neo.solvers.exact.kernel_search import KernelSearch
from toss_neo.solvers.exact.subtree_search import SubtreeSearch
from toss_neo.solvers.exact.swap_search import SwapSearch
from toss_neo.solvers.exact.tabu_search import TabuSearch
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.network import MOST_HELD
from toss_neo.solvers.model.problem import Problem, Search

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

# The effort that each search starts with, and what each step's effort is multiplied by.
_Entries = tuple[dict[Search, int], Callable[[Search], int]]


def run_portfolio(problem: Problem, best: Incumbents, effort: float = inf) -> None:
    """Fill `best` with the groups of `problem`, and keep its ceiling up to date.

    No one search is best. They share their groups, and the one that has worked least goes next.
    """
    if best.proven:
        return
    spent, handicap = (_for_covering if problem.companion else _for_a_sum)(problem, best)

    def cap() -> None:
        best.cap(min(search.bound() for search in spent if search is not problem.companion))

    done = capped = 0
    with problem.clock.running():
        while done < effort and not best.proven:
            search, fetching = min(spent, key=spent.__getitem__), problem.network.effort
            if (work := search.step()) is None:
                break
            # Count fetches as this search's effort. The kernel reports its own in advance.
            if not isinstance(search, KernelSearch):
                work += problem.network.effort - fetching
            done += work
            spent[search] += work * handicap(search)
            if done > capped + _BETWEEN_CAPS:
                capped = done
                cap()
    cap()


def _for_a_sum(problem: Problem, best: Incumbents) -> _Entries:
    """Bit sets win when the constraints leave few choices, and the relaxation when many."""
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

    return spent, lambda search: 1 if is_favourite(search) else _HANDICAP


def _for_covering(problem: Problem, best: Incumbents) -> _Entries:
    """The companion has the relaxation. A tree can beat it only on a small group."""
    assert problem.companion
    tree, additive = BranchAndBound(problem, best), problem.candidates.objective.additive
    other = (
        KernelSearch(problem, best)
        if additive
        else SwapSearch(problem, best, problem.companion.shares)
    )
    spent: dict[Search, int] = {other: 0, tree: 0, problem.companion: 5 * MILLISECOND}
    small = problem.query.size <= _SMALL_GROUP

    def handicap(search: Search) -> int:
        if search is problem.companion or (search is (other if additive else tree) and small):
            return 1
        if isinstance(search, SwapSearch):
            return _HANDICAP if best.groups else 1
        return _HANDICAP**2

    return spent, handicap
