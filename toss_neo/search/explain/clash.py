"""A minimal set of rules that cannot hold together.

Each rule is left out in turn, and stays out if the others still have no group. Leaving a rule out
never loses a group, so each one that had to stay is needed among the final ones too.
"""

from collections.abc import Mapping, Sequence
from shlex import quote
from typing import Any, NamedTuple

from toss_neo.clock import Clock
from toss_neo.query import Query
from toss_neo.search.explain.trials import Trials

# The rules that narrow the search most come last, so that the trials before them stay quick.
_OPTIONS = (
    *("survive", "apart", "per", "total", "cheapest", "need", "cover", "connected", "degree"),
    *("exclude", "down", "relay_where", "link_where", "hops", "include", "reach", "where", "among"),
    *("tau", "near"),
)
_WHOLE = ("reach", "among", "exclude", "down")  # Lists that count as one rule.


class Rule(NamedTuple):
    """An option, or one `item` of its list or mapping, and how the command line spells it."""

    option: str
    item: str | None
    flags: str


def rules_of(query: Query) -> list[Rule]:
    """Every rule of a query that can rule a group out, besides its size."""
    used, rules = query.in_use(), []
    for option in filter(used.__contains__, _OPTIONS):
        value = used[option]
        if isinstance(value, Mapping):
            rules += [Rule(option, key, spelt(option, {key: value[key]})) for key in value]
        elif isinstance(value, tuple) and option not in (*_WHOLE, "near"):
            rules += [Rule(option, item, spelt(option, (item,))) for item in value]
        elif option == "reach":
            flags = f"{spelt(option, value)} {spelt('reach_hops', query.reach_hops)}"
            rules.append(Rule(option, None, flags))
        else:
            rules.append(Rule(option, None, spelt(option, value)))
    return rules


def spelt(option: str, value: Any) -> str:
    """An option and its value as flags, quoted for a shell.

    >>> spelt("total", ("price<=900",)), spelt("need", {"smoke": 2}), spelt("cover", True)
    ("--total 'price<=900'", '--need smoke=2', '--cover')
    """
    flag = Query.definitions()[option].flag
    if option == "among":
        return f"among {len(value):,} given objects"
    if option == "near":
        value = ",".join(_digits(number) for number in value)
    elif isinstance(value, Mapping):
        value = [f"{key}={number}" for key, number in value.items()]
    elif isinstance(value, float):
        value = _digits(value)
    items = value if isinstance(value, list | tuple) else [value]
    return flag if value is True else " ".join(f"{flag} {quote(str(item))}" for item in items)


def _digits(number: float) -> str:
    """All that it has, so that the flag gives the same query."""
    return repr(number).removesuffix(".0")


def without(query: Query, rules: Sequence[Rule]) -> dict[str, Any]:
    """The keywords that take some rules out of a query."""
    change: dict[str, Any] = {}
    for option, item, _ in rules:
        value = change.get(option, getattr(query, option))
        if item is None:
            change[option] = Query.definitions()[option].default
        elif isinstance(value, Mapping):
            change[option] = {key: number for key, number in value.items() if key != item}
        else:
            change[option] = tuple(other for other in value if other != item)
    return change | ({"reach_hops": None} if "reach" in change else {})


def clash(trials: Trials, rules: list[Rule], clock: Clock) -> list[Rule]:
    """The rules that are left. One whose trial runs out of time stays, so they truly clash."""
    dropped: list[Rule] = []
    for done, rule in enumerate(rules):
        share = clock.share(min(2 / (len(rules) - done), 1))
        result = trials.run(without(trials.query, [*dropped, rule]), share)
        if result and result.status == "infeasible":
            dropped.append(rule)
    return [rule for rule in rules if rule not in dropped]
