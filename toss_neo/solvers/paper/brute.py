"""The paper's BCBF and RGBF: look at every combination."""

from itertools import combinations

from toss_neo.solvers.constraints import Constraints, least_degree
from toss_neo.solvers.model.incumbents import NOTHING, Incumbents
from toss_neo.solvers.model.problem import Problem


def brute(problem: Problem, best: Incumbents) -> None:
    """Keep the best valid groups among all sets of p candidates."""
    if least_degree(problem.query):
        problem = problem.peeled(0)  # Fetches the edges, and removes nobody.
    constraints = Constraints(problem)
    for group in combinations(range(len(problem.candidates)), problem.query.size):
        problem.clock.check()
        problem.statistics["combinations"] += 1
        if problem.value(group) > best.floor and constraints.allow(group):
            problem.offer(group, best)
    best.cap(NOTHING)
