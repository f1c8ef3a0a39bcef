"""A range of sizes is searched one size at a time. Each starts from the best group so far."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import inf

from toss_neo.solvers.constraints import least_degree, strengthened
from toss_neo.solvers.exact.portfolio import MILLISECOND
from toss_neo.solvers.model.incumbents import NOTHING, Incumbents
from toss_neo.solvers.model.problem import Problem

# Fills the incumbents for a problem of one size, with about the given effort at most.
Search = Callable[[Problem, Incumbents, float], None]

# Set by hand: a hundredth of the usual time limit.
_SHORT_RUN = 100 * MILLISECOND


def search_each_size(
    problem: Problem,
    best: Incumbents,
    search: Search,
    unfilled: Callable[[int], int] = lambda size: 0,
) -> None:
    """Fill `best` with groups of any size. It is proven unless `OutOfTimeError` is raised.

    `unfilled` says how much more than its members' alpha a group of a given size is worth.
    """
    problems = {size: _of_size(problem, size) for size in reversed(problem.query.sizes)}
    ceilings = dict.fromkeys(problems, NOTHING)
    for size, sized in problems.items():
        if sized and (ceiling := sized.ceiling(with_idle=problem.query.allow_idle)) > NOTHING:
            ceilings[size] = ceiling + unfilled(size)
    best.cap(max(ceilings.values()))

    promising = [size for size, ceiling in ceilings.items() if ceiling > NOTHING]
    for size, effort in _turns(sorted(promising, key=lambda size: -ceilings[size]), best):
        if best.proven or ceilings[size] <= best.floor or not (sized := problems[size]):
            continue
        problem.clock.check()
        rest = max((top for other, top in ceilings.items() if other != size), default=NOTHING)
        part = best.part(unfilled(size), rest)
        part.cap(ceilings[size] - unfilled(size))
        search(sized, part, effort)
        ceilings[size] = NOTHING if part.proven else part.ceiling + unfilled(size)
        best.cap(max(ceilings.values()))
    if not best.proven:
        problem.clock.check()


def _turns(sizes: list[int], best: Incumbents) -> Iterator[tuple[int, float]]:
    """Each size with all the effort that it takes, after short runs at a few for a first group.

    The most promising size is often the hardest, and must not use up the time with nothing found.
    """
    if len(sizes) > 1:
        places = (min(2**step - 1, len(sizes) - 1) for step in range(len(sizes).bit_length() + 1))
        yield from (
            (sizes[place], _SHORT_RUN) for place in dict.fromkeys(places) if not best.groups
        )
    yield from ((size, inf) for size in sizes)


def _of_size(problem: Problem, size: int) -> Problem | None:
    """The problem for one size, or None if it plainly has no group."""
    query = strengthened(problem.query._with(size=size, min_size=None))
    if size <= least_degree(query) or size < len(query.include):
        return None
    extremes = [(limit, *limit.extremes(size)) for limit in problem.limits]
    if any(least > limit.most for limit, least, _ in extremes):
        return None
    binding = tuple(limit for limit, _, largest in extremes if largest > limit.most)
    all_must_add = problem.all_must_add and size > problem.query.sizes[0]
    return replace(problem, query=query, limits=binding, all_must_add=all_must_add)
