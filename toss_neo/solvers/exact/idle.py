"""`allow_idle` without fetching every idle object, which is nearly the whole graph.

*Phantoms* stand in for the idle objects that have not been fetched. A phantom is linked to every
object whose surroundings are still unknown, so whatever a real idle object could do for a group,
a phantom can. If no group with phantoms beats the best real one, that one is optimal. If one
does, the surroundings of its members are fetched, and the phantoms lose those links.
"""

from dataclasses import replace

from toss_neo.solvers.constraints import least_degree
from toss_neo.solvers.exact.auto import auto
from toss_neo.solvers.exact.placeholders import Haunted
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.problem import Problem

_ROUNDS = 30
_FIRST_BATCH = 32


def with_all_idle(problem: Problem) -> Problem:
    """The problem with every idle object as a candidate."""
    return replace(problem, candidates=problem.candidates.with_idle(problem.network.idle()))


def auto_with_idle(problem: Problem, best: Incumbents) -> None:
    """`auto` over the candidates and as many idle objects as turn out to matter."""
    query, active = problem.query, problem.candidates
    network = Haunted(problem.network, active.nodes, query.size)
    network.open(active.included, 1)
    batch = _FIRST_BATCH if least_degree(query) else 0
    for _ in range(_ROUNDS):
        network.open(active.nodes[:batch].tolist(), 1)
        real = replace(problem, candidates=active.with_idle(network.admitted), network=network)
        for group in _go_on(real, best).groups:  # Valid, but its ceiling is not the whole's.
            best.offer(*group)
        problem.clock.check()

        phantoms = dict.fromkeys(network.phantoms.tolist(), "")
        hoped = _go_on(replace(real, candidates=real.candidates.with_idle(phantoms)), best)
        better = [group for group in hoped.groups if group not in best.groups]
        best.cap(max([hoped.ceiling, *(group.value for group in better)]))
        if best.proven:
            return
        problem.clock.check()
        members = sorted({node for group in better for node in group.nodes if node >= 0})
        if not network.widen(members, query.hops or 1, adjacent=batch > 0):
            break
        batch *= 2
    auto(with_all_idle(problem), best)


def _go_on(problem: Problem, best: Incumbents) -> Incumbents:
    """Search on from a copy of `best`."""
    found = Incumbents(best.keep, best.floor, content=best.content)
    found.groups = best.groups
    with problem.clock.running():
        auto(problem, found)
    return found
