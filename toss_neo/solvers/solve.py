"""Hand a problem to the method that was asked for, once for each cost, size and alternative."""

from dataclasses import replace
from math import inf

import numpy as np

from toss_neo.query.request import Settings
from toss_neo.solvers import minimal
from toss_neo.solvers.constraints import least_degree, strengthened
from toss_neo.solvers.constraints.forms.rule import Extreme
from toss_neo.solvers.cost import Cost, Savings, costs_of, sum_of
from toss_neo.solvers.exact.auto import auto
from toss_neo.solvers.exact.idle import auto_with_idle, placeholders_suffice, with_all_idle
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.linear_limit import Limit
from toss_neo.solvers.model.problem import Problem, covers
from toss_neo.solvers.objectives import Sum
from toss_neo.solvers.paper.brute import brute
from toss_neo.solvers.paper.dps import dps
from toss_neo.solvers.paper.hae import hae
from toss_neo.solvers.paper.rass import rass
from toss_neo.solvers.ranking import Ranking
from toss_neo.solvers.sizes import Search, search_each_size


def solve(problem: Problem, settings: Settings, ranking: Ranking) -> None:
    """Fill `ranking`. If the clock stops the search, it is still true as far as it goes."""
    query, method = problem.query, settings.method
    if query.allow_idle and not (method == "auto" and placeholders_suffice(query)):
        problem = with_all_idle(problem)
    if method not in ("auto", "brute"):
        best = ranking.next_stage(1)
        _as_in_the_paper(problem, settings, best)
        ranking.proven = best.proven
        return

    search = _brute if method == "brute" else _with_idle if problem.query.allow_idle else auto
    if isinstance(ranking.goal, Extreme):
        ranking.costs = [sum_of(problem, *ranking.goal)]
    elif ranking.goal == "best":
        ranking.costs = costs_of(problem)
    if ranking.goal == "best" and minimal.applies(problem):
        ranking.minimal = minimal.minimal(problem, ranking.costs)
        problem = replace(problem, all_must_add=minimal.all_must_add(problem, ranking.costs))
    elif ranking.goal == "any":  # The objective plays no part, and a sum is the quickest.
        problem = replace(problem, candidates=replace(problem.candidates, score=Sum))
    costs = [part for cost in ranking.costs for part in cost.parts(query.size)]
    if query.overlap is None:
        _settle_next(problem, search, ranking, costs, query.top)
    else:
        while len(ranking.settled) < query.top and _settle_next(problem, search, ranking, costs, 1):
            problem = _sharing_at_most(problem, ranking.settled[-1].nodes, query.overlap)
    ranking.proven = True


def _as_in_the_paper(problem: Problem, settings: Settings, best: Incumbents) -> None:
    best.cap(problem.ceiling())
    if best.proven:
        return
    switched_off = dict.fromkeys(settings.without, False)
    if settings.method == "hae":
        hae(problem, best, visits=None, **switched_off)
    elif settings.method == "rass":
        rass(problem, best, budget=settings.budget, **switched_off)
        if not best.proven:
            problem.clock.stopped = "budget"
    else:
        dps(problem, best)


def _settle_next(
    problem: Problem, search: Search, ranking: Ranking, costs: list[Cost], count: int
) -> bool:
    """Prove the next `count` groups, or as many as there are. Say whether there was one.

    Each cost in turn, and then the objective, decides among the groups that are still tied.
    """
    before = len(ranking.settled)
    for cost in costs:
        least = _least_costs(problem, search, ranking, cost, count)
        if len(least) < count:
            break
        # Every group that costs less than the last is known. Its equals are still to be ordered.
        cheaper = least.index(least[-1])
        ranking.settle(len(ranking.settled) + cheaper)
        problem, count = cost.within(problem, least[-1]), count - cheaper
        if cheaper:
            problem = replace(problem, limits=(*problem.limits, cost.at_most(least[-1]).reversed()))
    else:
        ranking.cost_is_least = True
        if not isinstance(ranking.goal, Extreme):
            _fill(ranking.next_stage(count), problem, search, ranking)
    ranking.settle()
    return len(ranking.settled) > before


def _least_costs(
    problem: Problem, search: Search, ranking: Ranking, cost: Cost, count: int
) -> list[int]:
    """Find the next `count` groups by one cost alone, and return what they cost."""
    savings = Savings(cost, problem)
    stage = ranking.next_stage(count, savings)
    while True:
        _fill(stage, savings.problem, search, ranking, savings)
        least = [cost.of(group.nodes) for group in ranking.groups[len(ranking.settled) :]]
        if savings.exact or len(stage.groups) < count:
            return least
        # Rounding may have hidden a cheaper group. A limit is judged exactly, so that settles it.
        savings, stage = Savings(cost, cost.within(problem, least[-1] - 1)), ranking.cheaper_stage()


def _fill(
    stage: Incumbents,
    problem: Problem,
    search: Search,
    ranking: Ranking,
    savings: Savings | None = None,
) -> None:
    """Prove the groups of one stage, by their savings or else by their objective."""
    ranking.reduce_in(stage, problem, savings)
    unfilled = savings.unfilled if savings else lambda size: 0
    if search is auto and covers(problem.query):
        from toss_neo.solvers.covering import Covering  # Most queries never load HiGHS.

        whole = replace(problem, query=strengthened(problem.query))
        if whole.query.connected or whole.query.degree:
            whole = whole.peeled(least_degree(whole.query))
        companion = Covering(whole, stage, unfilled(0), unfilled(0) - unfilled(1))
        problem = replace(whole, query=problem.query, companion=companion)
    search_each_size(problem, stage, search, unfilled)


def _sharing_at_most(problem: Problem, group: frozenset[int], shared: int) -> Problem:
    """The problem of the other groups that share at most so many members with this one."""
    if not shared and not problem.query.allow_idle:
        return problem.take(np.flatnonzero(~np.isin(problem.candidates.nodes, list(group))))
    amounts = dict.fromkeys(group, 1)
    # Where all may be shared, a group must still differ: by a member less, or by an outsider.
    limit = Limit(amounts, shared, 0) if shared < len(group) else Limit(amounts, len(group) - 1, -1)
    return replace(problem, limits=(*problem.limits, limit))


def _brute(problem: Problem, best: Incumbents, effort: float) -> None:
    if effort == inf:
        brute(problem, best)


def _with_idle(problem: Problem, best: Incumbents, effort: float) -> None:
    if effort == inf:
        auto_with_idle(problem, best)
    else:  # A short run ignores idle objects, so it may find a group but gives no bound.
        auto(problem, best.part(0, rest=best.ceiling), effort)
