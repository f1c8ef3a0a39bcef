"""What a question can be swept over, and the answers at each value."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, Literal

from pydantic import BaseModel

from toss_neo import InputError, Query, Sweep
from toss_neo.options.kinds import Kind, Texts, Whole
from toss_neo.query.comparisons import alternatives, number_for
from toss_neo.query.kinds import RouteLimit
from toss_neo.report.words import amount, figure, percent
from toss_neo.results.answer import Status
from toss_neo.results.sweep import parameters
from toss_neo.web.form import OPTIONS, Form

# Multiples of the question's own value that are worth trying. A negative one, such as a signal's
# strength in dBm, has no meaningful half.
_WIDE, _CLOSE = (0.5, 0.75, 1, 1.25, 1.5, 2), (1.2, 1.1, 1, 0.9, 0.8)


class Offer(BaseModel):
    """A parameter that a question can vary, with some values as `toss sweep --vary` takes them."""

    parameter: str
    values: str


class SweepRow(BaseModel):
    """One value, its answer, and the question that has this value."""

    value: float
    status: Status
    objective: float | None
    upper_bound: float | None
    share: float | None
    served: str
    gain: str
    cost: str
    form: Form


class SweepView(BaseModel):
    """The best objective at each value of one parameter. `cost` says what a row's cost counts."""

    status: Literal["swept"] = "swept"
    parameter: str
    cost: str
    rows: list[SweepRow]
    warnings: list[str]


def offers(query: Query) -> list[Offer]:
    """A budget and the size come first, then the query's other numbers, then some it lacks."""
    sizes = f"{query.min_size or max(query.size - 2, 1)}..{query.size + 3}"
    found, lacking = {"size": sizes}, {}
    for parameter, name in parameters().items():
        kind = getattr(OPTIONS[name].kind, "number", OPTIONS[name].kind)
        value = getattr(query, name)
        if name == "reach":  # Its number is an option of its own.
            kind, value = OPTIONS[parameter].kind, getattr(query, parameter)
        for key, number in _numbers(value, kind):
            found[f"{parameter}:{key}".removesuffix(":")] = _around(number, kind)
        if value is None and name == parameter and (isinstance(kind, Whole) or _is_share(kind)):
            with suppress(InputError):  # It may not go with the query's other rules.
                Query.read({**vars(query), name: 1})
                lacking[parameter] = _around(0, kind)
    listed = sorted((found | lacking).items(), key=lambda one: not one[0].startswith("total:"))
    return [Offer(parameter=parameter, values=values) for parameter, values in listed]


def sweep_view(swept: Sweep, forms: Sequence[Form], warnings: Sequence[str]) -> SweepView:
    """The view of a sweep, given the question at each value."""

    def row(found: dict[str, Any], form: Form) -> SweepRow:
        share = found.get("share")
        texts: dict[str, Any] = {"gain": figure(found["gain"]), "cost": amount(found.get("cost"))}
        texts |= {"share": share, "served": "" if share is None else percent(share)}
        return SweepRow(**found | texts, value=found[swept.parameter], form=form)

    said = [*warnings, *(warning for result in swept.results for warning in result.warnings)]
    if swept.results[-1].stopped == "interrupted":
        said.append("The sweep was stopped at this server's --max-time-limit.")
    query = swept.results[0].query
    cost = "replaced" if query.keep else "members" if query.smallest else query.cheapest or ""
    rows = list(map(row, swept.to_dicts(), forms))
    return SweepView(
        parameter=swept.parameter, cost=cost, rows=rows, warnings=list(dict.fromkeys(said))
    )


def _numbers(value: Any, kind: Kind) -> Iterator[tuple[str, float]]:
    """The numbers in an option's value, each with the task or the property that it is for."""
    if isinstance(value, Mapping):
        yield from value.items()
    elif isinstance(value, int | float):
        yield "", value
    elif isinstance(value, tuple) and value and not isinstance(value[-1], str):  # A circle.
        yield "", value[-1]
    elif value and isinstance(kind, Texts | RouteLimit):
        texts = [value] if isinstance(value, str) else value
        limits = [one for one, *others in map(alternatives, texts) if one.orders and not others]
        for key, operator, (limit,) in limits:
            if (number := number_for(limit.text)) is not None:
                both_sides = sum(other.key == key for other in limits) > 1
                yield key + f"{operator[0]}=" * both_sides, float(number)


def _around(number: float, kind: Kind) -> str:
    if isinstance(kind, Whole):
        first = max(int(number) - 2, kind.least)
        return f"{first}..{min(first + 3, kind.most)}"
    if _is_share(kind):
        return "0.1..0.9:0.1"
    multiples = (
        float(f"{(number or 1) * times:.3g}") for times in (_CLOSE if number < 0 else _WIDE)
    )
    return ",".join(f"{one:.9f}".rstrip("0").rstrip(".") for one in multiples)


def _is_share(kind: Kind) -> bool:
    return getattr(kind, "most", None) == 1
