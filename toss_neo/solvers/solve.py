"""Hand a problem to the method that was asked for."""

from toss_neo.query import Settings
from toss_neo.solvers.auto import auto
from toss_neo.solvers.brute import brute
from toss_neo.solvers.dps import dps
from toss_neo.solvers.hae import hae
from toss_neo.solvers.idle import auto_with_idle, with_all_idle
from toss_neo.solvers.incumbents import Incumbents
from toss_neo.solvers.problem import Problem
from toss_neo.solvers.rass import rass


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
