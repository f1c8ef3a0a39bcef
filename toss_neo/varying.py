"""The numbers of a query that a sweep or a suggestion can change, each under one name."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from toss_neo.errors import InputError
from toss_neo.options import values
from toss_neo.query import Query
from toss_neo.query_kinds import FARTHEST
from toss_neo.totals import Total, parse_total

_PLAIN = ("size", "min_size", "hops", "degree", "tau", "reach_hops", "apart", "survive")
_SYMBOLS = {Query.definitions()[name].symbol: name for name in _PLAIN}
_KEYED = ("total", "need", "per")


def parameter_named(name: str) -> str:
    """The parameter that a word, or one of the paper's symbols, stands for."""
    option, colon, key = name.partition(":")
    option = _SYMBOLS.get(option, option.replace("-", "_"))
    if not (option in _KEYED and key) and (colon or option not in (*_PLAIN, "radius")):
        raise InputError(
            f"Cannot vary {name!r}. Use size (p), hops (h), degree (k), tau, radius, apart, "
            "survive, reach_hops, total:PROPERTY, per:PROPERTY or need:TASK."
        )
    return option + colon + key


def varied(query: Query | Mapping[str, Any], parameter: str, value: float) -> dict[str, Any]:
    """The keyword that gives a parameter this value, in a query or in the keywords of one."""
    given = vars(query) if isinstance(query, Query) else query
    option, _, key = parameter.partition(":")
    if option == "radius":
        if len(near := list(given.get("near") or ())) not in (2, 3):
            raise InputError("A radius needs a place. Add one, as in --near 38.5,-121.5,30.")
        return {"near": (*near[:2], value)}
    if option == "total":
        return {"total": _totals(values.names("total", given.get("total") or ()), key, value)}
    if option in _KEYED:
        others = given.get(option) or {}
        if not isinstance(others, Mapping):
            others = dict.fromkeys(values.names("tasks", given["tasks"]), others)
        return {option: {**others, key: value}}
    return {option: value}


def _totals(texts: tuple[str, ...], key: str, value: float) -> tuple[str, ...]:
    """`key` may end in its operator. Otherwise that is the query's own for it, or else `<=`."""
    values.number("A total's limit", value, -FARTHEST, FARTHEST)
    totals = {text: parse_total(text) for text in texts}
    if key.endswith(("<=", ">=")):
        key, operator = key[:-2], key[-2:]
    else:
        operator = min((one.operator for one in totals.values() if one.key == key), default="<=")
    others = (text for text, one in totals.items() if (one.key, one.operator) != (key, operator))
    return (*others, str(Total(key, operator, Decimal(str(value)))))
