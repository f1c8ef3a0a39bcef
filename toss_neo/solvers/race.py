"""Run the exact searches side by side, until one of them has a proof."""

from math import inf
from typing import Protocol

from toss_neo.solvers.branch_and_bound import BranchAndBound
from toss_neo.solvers.branch_and_cut import BranchAndCut
from toss_neo.solvers.incumbents import Incumbents
from toss_neo.solvers.problem import Problem
from toss_neo.solvers.swaps import Swaps

# Effort is a count of work, scaled so that one is about a microsecond. Turns are taken by effort
# and never by the clock, so the same query takes the same path on any machine.
MILLISECOND = 1_000


class Search(Protocol):
    """A search that can be paused after any step."""

    def step(self) -> int | None:
        """Do a little work and return its effort, or None when nothing is left to do."""

    def bound(self) -> int:
        """No group that this search has yet to look at is worth more."""


def race(problem: Problem, best: Incumbents, effort: float = inf) -> int:
    """Fill `best`, and return a bound on the groups of `problem` that it does not hold.

    No one search is best: bit sets win when the constraints leave few choices, and the relaxation
    when they leave many. They share their groups, and the one that has worked least goes next.
    """
    searches: list[Search] = [BranchAndBound(problem, best), BranchAndCut(problem, best)]
    spent = [0, (10 if problem.query.degree or problem.query.cover else 200) * MILLISECOND]
    if problem.edges and problem.query.degree:
        searches.append(Swaps(problem, best))
        spent.append(200 * MILLISECOND)
    with problem.clock.running():
        while (least := min(spent)) < effort:
            turn = spent.index(least)
            fetching = _fetching(problem)
            work = searches[turn].step()
            if work is None:
                break
            spent[turn] += work + _fetching(problem) - fetching
    return min(search.bound() for search in searches)


def _fetching(problem: Problem) -> int:
    """The effort that the database has spent so far. A search pays for what it asks."""
    counts = problem.statistics
    lookups = 60 * counts["neighbourhoods"] + 600 * counts["paths"]
    return 1500 * counts["round_trips"] + lookups + counts["fetched"]
