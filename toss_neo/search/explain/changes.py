"""The nearest value of each number in a query at which it has a group."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Context, Decimal
from math import ceil
from typing import Any

from toss_neo.arithmetic import decimal, exact_sum, plain_number
from toss_neo.clock import Clock
from toss_neo.limits import MAX_HOPS
from toss_neo.query import Query
from toss_neo.query.comparisons import parse_comparison
from toss_neo.query.kinds import FARTHEST
from toss_neo.query.totals import BEYOND_ANY_SUM, parse_total
from toss_neo.query.varying import varied
from toss_neo.results.answer import Suggestion
from toss_neo.results.result import Result
from toss_neo.search.explain.clash import Rule, spelt
from toss_neo.search.explain.trials import Trials, ids_of
from toss_neo.solvers.constraints import least_degree
from toss_neo.solvers.ranking import Extreme

_MORE_HOPS = 3


@dataclass
class Change:
    """One parameter, as `varied` takes it, and the values to try for it, nearest first.

    Attributes:
        monotone: Whether a farther value keeps every group valid, so that bisection works.
    """

    parameter: str
    rule: Rule | None
    values: Sequence[float] = ()
    monotone: bool = True
    found: bool = False

    def nearest(self, trials: Trials, clock: Clock) -> Suggestion | None:
        """The first value that gives a group."""

        def attempt(value: float) -> Result | None:
            return trials.group(varied(trials.query, self.parameter, value), clock)

        if not (found := (_bisect if self.monotone else _scan)(self.values, attempt)):
            return None
        value, result = found
        return self._suggestion(trials.query, value, value, result)

    def _suggestion(
        self, query: Query, exact: float | Decimal, value: float, result: Result
    ) -> Suggestion:
        self.found, change = True, varied(query, self.parameter, exact)
        return Suggestion(
            parameter=self.parameter,
            value=value,
            members=ids_of(result),
            change=change,
            flags=_flags(query, change),
        )


class _TotalChange(Change):
    """A total's nearest limit is the sum of the cheapest group without it, or of the dearest."""

    def nearest(self, trials: Trials, clock: Clock) -> Suggestion | None:
        assert self.rule and self.rule.item
        total = parse_total(self.rule.item)
        side = 1 if total.operator == "<=" else -1
        # The total stays in the query, since it also rules out whoever lacks the property.
        lifted = varied(trials.query, self.parameter, side * BEYOND_ANY_SUM)
        if not (result := trials.group(lifted, clock, Extreme(total.key, side))):
            return None
        trials.complete &= result.status == "optimal"
        amount = exact_sum(one.properties[total.key] for one in result.members)
        return self._suggestion(trials.query, amount, plain_number(amount, side=side), result)


def changes_for(trials: Trials, rules: list[Rule], candidates: int) -> list[Change]:
    """A change for the size, and for each of these rules that has a number."""
    query = trials.query
    changes = [change for rule in rules for change in _changes(trials, rule)]
    # A group of one is never suggested. A smaller size need not keep a group valid.
    fewest = max(2, least_degree(query._with(min_size=1)) + 1, len(query.include))
    sizes = range(min(query.sizes[0] - 1, candidates), fewest - 1, -1)
    changes.append(Change("min_size" if query.min_size else "size", None, sizes, monotone=False))
    first = ["hops", "degree", "size", "tau"]
    changes.sort(key=lambda one: first.index(one.parameter) if one.parameter in first else -1)
    return [change for change in changes if change.values or isinstance(change, _TotalChange)]


def _changes(trials: Trials, rule: Rule) -> Iterator[Change]:
    query, option, item = trials.query, rule.option, rule.item or ""
    value = getattr(query, option)
    if option in ("hops", "reach"):
        parameter = "hops" if option == "hops" else "reach_hops"
        hops = getattr(query, parameter)
        yield Change(parameter, rule, range(hops + 1, min(hops + _MORE_HOPS, MAX_HOPS) + 1))
    elif option in ("degree", "survive"):
        yield Change(option, rule, range(value - 1, -1, -1))
    elif option == "tau":
        hundredths = reversed(range(ceil(decimal(value) * 100)))
        yield Change(option, rule, [count / 100 for count in hundredths])
    elif option == "need":
        yield Change(f"need:{item}", rule, range(min(value[item] - 1, query.size), 0, -1))
    elif option == "per":
        yield Change(f"per:{item}", rule, range(value[item] + 1, query.size + 1))
    elif option == "apart" and value:
        step = Decimal(10) ** (decimal(value).adjusted() - 1)  # Two digits.
        steps = reversed(range(1, ceil(decimal(value) / step)))
        yield Change(option, rule, [float(count * step) for count in steps])
    elif option == "near":
        yield Change("radius", rule, _radii(trials))
    elif option == "link_where" and (comparison := parse_comparison(item)).orders:
        key, side = comparison.key, comparison.operator[0]
        limit, levels = trials.link_levels(comparison)
        if limit is not None:
            sign = 1 if side == "<" else -1
            looser = [level for level in levels[::sign] if sign * level >= sign * limit]
            yield Change(f"link_where:{key}{side}=", rule, looser)
    elif option == "total":
        total = parse_total(item)
        both = sum(other.key == total.key for other in query.totals) > 1
        yield _TotalChange(f"total:{total.key}{total.operator * both}", rule)


def _radii(trials: Trials) -> list[float]:
    """The distance of each candidate beyond the radius, rounded up to three digits."""
    near, three_digits = trials.query.near, Context(3, ROUND_CEILING)
    assert near
    distances = trials.distances(replace(trials.query, near=(*near[:2], FARTHEST)))
    return sorted({float(three_digits.plus(decimal(far))) for far in distances if far > near[2]})


def _flags(query: Query, change: dict[str, Any]) -> str:
    ((option, value),) = change.items()
    if option == "min_size":
        return f"--size {value}..{query.size}"
    if option in ("need", "per"):
        value = dict(value.items() - getattr(query, option).items())
    elif option in ("total", "link_where"):
        value = value[-1:]
    return spelt(option, value)


Attempt = Callable[[float], Result | None]


def _scan(values: Sequence[float], attempt: Attempt) -> tuple[float, Result] | None:
    return next(((value, result) for value in values if (result := attempt(value))), None)


def _bisect(values: Sequence[float], attempt: Attempt) -> tuple[float, Result] | None:
    """It gallops first, since far values cost more."""
    failed, works, found = -1, len(values), None
    while works - failed > 1:
        at = (failed + works) // 2 if found else min(2 * failed + 2, works - 1)
        if result := attempt(values[at]):
            works, found = at, (values[at], result)
        else:
            failed = at
    return found
