"""A minimal set of rules that cannot hold together, by the deletion filter.

Each rule is left out in turn, and stays out if the others still have no group (Chinneck and
Dravnieks, 1991). Leaving a rule out never loses a group, so each one that had to stay is needed
among the final ones too.
"""

from collections.abc import Mapping, Sequence
from shlex import quote
from typing import Any, NamedTuple

from toss_neo.clock import Clock
from toss_neo.query import Query
from toss_neo.search.explain.trials import Trials
from toss_neo.solvers.constraints import Rule, rules_of


class Clause(NamedTuple):
    """A rule, or one `item` of its list or mapping, and how the command line spells it."""

    rule: type[Rule]
    item: Any
    flags: str


def clauses_of(query: Query) -> list[Clause]:
    """Everything in a query that can rule a group out, besides its size."""
    clauses = []
    for rule in sorted(
        (one for one in rules_of(query) if one.optional), key=lambda rule: rule.strength
    ):
        value, used = getattr(query, rule.name), query.in_use()
        if not Query.definitions()[rule.name].flags:
            clauses.append(Clause(rule, None, rule.phrase(query, "")))
        elif not (rule.by_item and isinstance(value, Mapping | tuple)):
            names = [name for name in (rule.name, *rule.companions) if name in used]
            clauses.append(Clause(rule, None, " ".join(spelt(name, used[name]) for name in names)))
        elif isinstance(value, Mapping):
            clauses += [Clause(rule, key, spelt(rule.name, {key: value[key]})) for key in value]
        else:
            clauses += [Clause(rule, item, spelt(rule.name, (item,))) for item in value]
    return clauses


def spelt(name: str, value: Any) -> str:
    """An option and its value as flags, quoted for a shell.

    >>> spelt("total", ("price<=900",)), spelt("need", {"smoke": 2}), spelt("cover", True)
    ("--total 'price<=900'", '--need smoke=2', '--cover')
    """
    option = Query.definitions()[name]
    flags = (f"{option.flag} {quote(text)}" for text in option.kind.to_flag(value))
    return option.flag if value is True else " ".join(flags)


def without(query: Query, clauses: Sequence[Clause]) -> dict[str, Any]:
    """The keywords that take some clauses out of a query."""
    change: dict[str, Any] = {}
    for rule, item, _ in clauses:
        value = change.get(rule.name, getattr(query, rule.name))
        if item is None:
            names = [rule.name, *filter(query.in_use().__contains__, rule.companions)]
            change |= {name: Query.definitions()[name].default for name in names}
        elif isinstance(value, Mapping):
            change[rule.name] = {key: number for key, number in value.items() if key != item}
        else:
            change[rule.name] = tuple(other for other in value if other != item)
    return change


def clash(trials: Trials, clauses: list[Clause], clock: Clock) -> list[Clause]:
    """The clauses that are left. One whose trial runs out of time stays, so they truly clash."""
    dropped: list[Clause] = []
    for done, clause in enumerate(clauses):
        share = clock.share(min(2 / (len(clauses) - done), 1))
        result = trials.run(without(trials.query, [*dropped, clause]), share)
        if result and result.status == "infeasible":
            dropped.append(clause)
    return [clause for clause in clauses if clause not in dropped]
