"""The default method: the paper's algorithm for a first group, then an exact search."""

from math import inf

import numpy as np

from toss_neo.solvers.constraints import Constraints, constraints_of, least_degree
from toss_neo.solvers.exact.components import search_by_components
from toss_neo.solvers.exact.portfolio import MILLISECOND, run_portfolio
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.network import FEW
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.paper.hae import hae
from toss_neo.solvers.paper.rass import rass

# Set by hand: how many candidates, how much effort and how many steps of RASS the first attempts
# get. They are meant to cost less than the fetch that they may save.
_FIRST_LOOK = 300
_FIRST_EFFORT = 400 * MILLISECOND
_RASS_BUDGET = 100


def auto(problem: Problem, best: Incumbents, effort: float = inf) -> None:
    """Prove the best groups, or leave the best that were found under a true ceiling.

    Each stage fetches more than the one before, and most queries end in the first.
    """
    best.cap(problem.ceiling())
    if best.proven:
        return
    degree = least_degree(problem.query)
    if not degree:
        _start(problem, best)
        run_portfolio(problem, best, effort)
        return

    if (count := len(problem.candidates)) > FEW and not problem.companion:
        # The search goes without the core for as long as fetching the core would take.
        _start(problem.take(np.arange(_FIRST_LOOK)).peeled(degree), best)
        run_portfolio(problem, best, min(effort, problem.network.quote(count)))
        if best.proven or effort < inf:
            return
    core = problem.worth_trying(best.floor).peeled(degree)
    best.cap(core.ceiling())
    _start(core, best)
    by_parts = effort == inf and _may_fall_into_parts(core, best)
    run_portfolio(core, best, _FIRST_EFFORT if by_parts else effort)
    if by_parts and not best.proven:
        search_by_components(core, best)


def _start(problem: Problem, best: Incumbents) -> None:
    """Offer the group that a short run of RASS or HAE finds, if it is valid."""
    if problem.companion:
        return
    found = Incumbents(floor=best.floor)
    if problem.edges and problem.query.degree:
        rass(problem, found, budget=_RASS_BUDGET, crp=False)  # It has been peeled.
    elif problem.query.hops:
        hae(problem, found, visits=1)
    for group in found.groups:
        ranks = problem.candidates.among(np.array(list(group.nodes))).tolist()
        if Constraints(problem).allow(ranks):
            best.offer(*group)


def _may_fall_into_parts(problem: Problem, best: Incumbents) -> bool:
    """Parts can be searched alone only under a sum, and under rules that each part meets alone."""
    query = problem.query
    separable = all(constraint.separable for constraint in constraints_of(query))
    alone = (
        separable
        and problem.candidates.objective.additive
        and not (problem.limits or problem.companion)
    )
    return alone and best.keep == 1 and query.size >= 2 * (query.degree + 1)
