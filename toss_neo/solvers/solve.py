"""Hand a problem to the method that was asked for."""

from toss_neo.request import Settings
from toss_neo.solvers.exact.auto import auto
from toss_neo.solvers.exact.idle import auto_with_idle, with_all_idle
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.paper.brute import brute
from toss_neo.solvers.paper.dps import dps
from toss_neo.solvers.paper.hae import hae
from toss_neo.solvers.paper.rass import rass


def solve(problem: Problem, settings: Settings, best: Incumbents) -> None:
    """Fill `best`. If the clock stops the search, `best` is still true as far as it goes."""
    query, method = problem.query, settings.method
    if query.allow_idle:
        if method == "auto" and query.among is None:
            auto_with_idle(problem, best)
            return
        problem = with_all_idle(problem)
    best.cap(problem.ceiling())
    if best.proven:
        return

    switched_off = dict.fromkeys(settings.without, False)
    if method == "hae":
        hae(problem, best, visits=None, **switched_off)
    elif method == "rass":
        rass(problem, best, budget=settings.budget, **switched_off)
        if not best.proven:
            problem.clock.stopped = "budget"
    else:
        {"auto": auto, "brute": brute, "dps": dps}[method](problem, best)
