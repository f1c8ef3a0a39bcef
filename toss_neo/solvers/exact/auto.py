"""The default method: the paper's algorithm for a first group, then an exact search."""

import numpy as np

from toss_neo.solvers.constraints import Constraints, constraints_of, least_degree
from toss_neo.solvers.exact.components import search_by_components
from toss_neo.solvers.exact.portfolio import MILLISECOND, run_portfolio
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.network import FEW
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.paper.hae import hae
from toss_neo.solvers.paper.rass import rass

_FIRST_LOOK = 300
_FIRST_EFFORT = 400 * MILLISECOND
_EFFORT_A_CANDIDATE = 15  # About what fetching its edges takes.
_RASS_BUDGET = 100


def auto(problem: Problem, best: Incumbents) -> None:
    """Prove the best groups, or leave the best that were found under a true ceiling.

    Each stage fetches more than the one before, and most queries end in the first.
    """
    best.cap(problem.ceiling())
    if best.proven:
        return
    degree = least_degree(problem.query)
    if not degree:
        _start(problem, best)
        best.cap(run_portfolio(problem, best))
        return

    if len(problem.candidates) > FEW:
        _start(problem.take(np.arange(_FIRST_LOOK)).peeled(degree), best)
        best.cap(
            run_portfolio(
                problem, best, _FIRST_EFFORT + _EFFORT_A_CANDIDATE * len(problem.candidates)
            )
        )
        if best.proven:
            return
    core = problem.worth_trying(best.floor).peeled(degree)
    best.cap(core.ceiling())
    _start(core, best)
    if _may_fall_into_parts(core, best):
        best.cap(run_portfolio(core, best, _FIRST_EFFORT))
        if not best.proven:
            search_by_components(core, best)
    elif not best.proven:
        best.cap(run_portfolio(core, best))


def _start(problem: Problem, best: Incumbents) -> None:
    """Offer the group that a short run of RASS or HAE finds, if it is valid."""
    found = Incumbents(floor=best.floor)
    if problem.edges and problem.query.degree:
        rass(problem, found, budget=_RASS_BUDGET, crp=False)  # It has been peeled.
    elif problem.query.hops:
        hae(problem, found, visits=1)
    for group in found.groups:
        if Constraints(problem).allow(
            problem.candidates.among(np.array(list(group.nodes))).tolist()
        ):
            best.offer(*group)


def _may_fall_into_parts(problem: Problem, best: Incumbents) -> bool:
    query = problem.query
    separable = all(constraint.separable for constraint in constraints_of(query))
    return separable and best.keep == 1 and query.size >= 2 * (query.degree + 1)
