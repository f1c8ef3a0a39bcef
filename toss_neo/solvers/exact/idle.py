"""`allow_idle` without fetching every idle object, which is nearly the whole graph.

A *placeholder* is an artificial candidate that stands for any idle object not yet fetched. It is
linked to every object whose neighbourhood is still unknown, so the problem with placeholders is a
relaxation of the real one. If no group with placeholders beats the best real group, that group is
optimal. If one does, the neighbourhoods of its members are fetched, which removes those links.
"""

from dataclasses import replace

from toss_neo.query import Query
from toss_neo.solvers.constraints import constraints_of, least_degree
from toss_neo.solvers.exact.auto import auto
from toss_neo.solvers.exact.placeholders import PlaceholderNetwork
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.problem import Problem

_ROUNDS = 30
_FIRST_BATCH = 32


def placeholders_suffice(query: Query) -> bool:
    """Whether idle objects are all alike to a query. No rule may ask for their properties."""
    told_apart = query.among is not None or query.summed or query.keep
    return not (told_apart or any(kind.reads_properties for kind in constraints_of(query)))


def with_all_idle(problem: Problem) -> Problem:
    """The problem with every idle object as a candidate, so that no more are to be allowed."""
    candidates = problem.candidates.with_idle(problem.network.idle())
    return replace(problem, candidates=candidates, query=problem.query._with(allow_idle=False))


def auto_with_idle(problem: Problem, best: Incumbents) -> None:
    """`auto` over the candidates and as many idle objects as turn out to matter."""
    query, active = problem.query, problem.candidates
    network = PlaceholderNetwork(problem.network, active.nodes, query.size)
    network.explore(active.included, 1)
    batch = _FIRST_BATCH if least_degree(query) else 0
    for _ in range(_ROUNDS):
        network.explore(active.nodes[:batch].tolist(), 1)
        real = replace(problem, candidates=active.with_idle(network.admitted), network=network)
        for group in _go_on(real, best).groups:  # Valid, but its ceiling is not the whole's.
            best.offer(*group)
        problem.clock.check()

        placeholders = dict.fromkeys(network.placeholders.tolist(), "")
        relaxed = _go_on(replace(real, candidates=real.candidates.with_idle(placeholders)), best)
        better = [group for group in relaxed.groups if group not in best.groups]
        best.cap(max([relaxed.ceiling, *(group.value for group in better)]))
        if best.proven:
            problem.note("placeholders")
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
