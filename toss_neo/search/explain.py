"""Say why a query has no group, and find the nearest changes that give one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import ceil

from toss_neo.answer import Explanation, Suggestion
from toss_neo.clock import Clock
from toss_neo.limits import MAX_HOPS
from toss_neo.query import Query
from toss_neo.request import Settings
from toss_neo.result import Result
from toss_neo.schema import Schema
from toss_neo.search.find import pose, search
from toss_neo.solvers.constraints import least_degree
from toss_neo.solvers.exact.idle import with_all_idle
from toss_neo.store.connection import Database
from toss_neo.store.reading.filters import Filters
from toss_neo.store.reading.reader import Reader

_MORE_HOPS = 3
_SHORTEST_SEARCH = 0.05


def explain(database: Database, schema: Schema, query: Query, clock: Clock) -> Explanation:
    """Explain an infeasible query, as far as the clock allows."""
    funnel: dict[str, int] = {}
    notes: list[str] = []
    suggestions: list[Suggestion] = []
    complete = True

    def attempt(parameter: str, turn: Clock, value: float) -> Result | None:
        nonlocal complete
        changed = replace(query, **{parameter: value})  # type: ignore[arg-type]
        if turn.left() < _SHORTEST_SEARCH:
            complete = False
            return None
        result = search(database, schema, changed, Settings(time_limit=turn.left()), any_group=True)
        if result.stopped == "interrupted":
            raise KeyboardInterrupt
        complete &= result.status != "unknown"
        return result if result.members else None

    with clock.running():
        _count(Reader(database, schema, clock), query, funnel, notes)
        changes = [(name, values) for name, values in _changes(query, funnel).items() if values]
        for done, (parameter, values) in enumerate(changes):
            turn = Clock(clock.left() / (len(changes) - done))
            # A looser tau, hops or degree keeps every group valid. A smaller size need not.
            find = _scan if parameter == "size" else _bisect
            if found := find(values, partial(attempt, parameter, turn)):
                ids = tuple(member.id for member in found.members)
                value = getattr(found.query, parameter)
                suggestions.append(Suggestion(parameter=parameter, value=value, members=ids))
    return Explanation(
        funnel=funnel,
        notes=tuple(notes),
        suggestions=tuple(suggestions),
        complete=complete and not clock.stopped,
    )


def _count(reader: Reader, query: Query, funnel: dict[str, int], notes: list[str]) -> None:
    """Fill in the funnel and the notes step by step, so that what is there survives a time-out."""
    filters = Filters(reader, query)
    idle = reader.one("counts")["objects"] - len(filters.having_tasks) if query.allow_idle else 0
    funnel["have_tasks"] = len(filters.having_tasks) + idle
    funnel["pass_tau"] = len(filters.passing_tau[0]) + idle
    problem = pose(reader, filters)
    if query.allow_idle:
        problem = with_all_idle(problem)
    candidates = problem.candidates
    funnel["pass_filters"] = len(candidates)
    core = problem.peeled(degree).candidates if (degree := least_degree(query)) else candidates
    funnel["survive_core"] = len(core)

    admitted, survivors = set(candidates.nodes.tolist()), set(core.nodes.tolist())
    for name, node in zip(query.include, candidates.included, strict=True):
        if node in survivors:
            continue
        if node in admitted:
            cause = f"is not in the candidates' {degree}-core"
        elif node not in filters.having_tasks and not query.allow_idle:
            cause = "has none of the tasks (see --allow-idle)"
        elif node in filters.having_tasks and node not in filters.passing_tau[0]:
            cause = "has an accuracy below tau"
        else:
            cause = "does not pass the filters"
        notes.append(f"{name} is included, but {cause}.")
    for task, servers in candidates.servers.items() if query.cover else ():
        if (survivors or admitted).isdisjoint(servers.nodes.tolist()):
            notes.append(f"Nobody who is left serves {task}, as --cover asks.")


def _changes(query: Query, funnel: dict[str, int]) -> dict[str, Sequence[float]]:
    """The values to try for each parameter, nearest first."""
    hops = query.hops or MAX_HOPS
    smallest = max(2, query.degree + 1, len(query.include))
    enough = funnel["pass_filters"] >= query.size
    return {
        "hops": range(hops + 1, min(hops + _MORE_HOPS, MAX_HOPS) + 1) if enough else (),
        "degree": range(query.degree - 1, -1, -1) if enough else (),
        "size": range(min(query.size - 1, funnel["pass_filters"]), smallest - 1, -1),
        "tau": [step / 100 for step in reversed(range(ceil(round(query.tau * 100, 6))))],
    }


def _scan(values: Sequence[float], attempt: Callable[[float], Result | None]) -> Result | None:
    return next(filter(None, map(attempt, values)), None)


def _bisect(values: Sequence[float], attempt: Callable[[float], Result | None]) -> Result | None:
    """The first value that gives a group. It gallops first, since far values cost more."""
    failed, works, found = -1, len(values), None
    while works - failed > 1:
        at = (failed + works) // 2 if found else min(2 * failed + 2, works - 1)
        if result := attempt(values[at]):
            works, found = at, result
        else:
            failed = at
    return found
