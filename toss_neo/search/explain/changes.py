"""The nearest value of a number in a query at which it has a group."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from toss_neo.arithmetic import exact_sum, plain_number
from toss_neo.clock import Clock
from toss_neo.query import Query
from toss_neo.query.totals import BEYOND_ANY_SUM
from toss_neo.results.answer import Suggestion
from toss_neo.results.result import Result
from toss_neo.results.sweep import varied
from toss_neo.search.explain.clash import spelt
from toss_neo.search.explain.trials import Trials, ids_of
from toss_neo.solvers.constraints import least_degree
from toss_neo.solvers.constraints.forms.rule import Change, Extreme

Attempt = Callable[[float], Result | None]


def smaller_sizes(query: Query, candidates: int) -> Change:
    """A group of one is never suggested. A smaller size need not keep a group valid."""
    fewest = max(2, least_degree(query._with(min_size=1)) + 1, len(query.include))
    sizes = range(min(query.sizes[0] - 1, candidates), fewest - 1, -1)
    return Change("min_size" if query.min_size else "size", sizes, monotone=False, place=3)


def nearest(trials: Trials, change: Change, clock: Clock) -> Suggestion | None:
    """The first value of a change that gives a group."""
    query, parameter = trials.query, change.parameter

    def suggestion(exact: float | Decimal, value: float, result: Result) -> Suggestion:
        keywords = varied(vars(query), parameter, exact)
        return Suggestion(
            parameter=parameter,
            value=value,
            members=ids_of(result),
            change=keywords,
            flags=_flags(query, keywords),
        )

    if isinstance(goal := change.values, Extreme):
        # The limit stays in the query, since it also rules out whoever lacks the property.
        lifted = varied(vars(query), parameter, goal.sign * BEYOND_ANY_SUM)
        if not (result := trials.group(lifted, clock, goal)):
            return None
        trials.complete &= result.status == "optimal"
        amount = exact_sum(one.properties[goal.key] for one in result.members)
        return suggestion(amount, plain_number(amount, side=goal.sign), result)
    search = _bisect if change.monotone else _scan
    found = search(goal, lambda value: trials.group(varied(vars(query), parameter, value), clock))
    return suggestion(found[0], *found) if found else None


def _flags(query: Query, change: dict[str, Any]) -> str:
    """Only the items that are new."""
    ((name, value),) = change.items()
    if name == "min_size":
        return f"--size {value}..{query.size}"
    if isinstance(value, Mapping):
        value = dict(value.items() - getattr(query, name).items())
    elif isinstance(value, tuple) and Query.definitions()[name].kind.flag_type == list[str]:
        value = value[-1:]
    return spelt(name, value)


def _scan(values: Sequence[float], attempt: Attempt) -> tuple[float, Result] | None:
    return next(((value, result) for value in values if (result := attempt(value))), None)


def _bisect(values: Sequence[float], attempt: Attempt) -> tuple[float, Result] | None:
    """It doubles its steps until one works, since far values cost more."""
    failed, works, found = -1, len(values), None
    while works - failed > 1:
        at = (failed + works) // 2 if found else min(2 * failed + 2, works - 1)
        if result := attempt(values[at]):
            works, found = at, (values[at], result)
        else:
            failed = at
    return found
