"""The numbers of a query that a sweep or a suggestion can change, each under one name."""

from collections.abc import Mapping
from decimal import Decimal
from sys import float_info
from typing import Any

from toss_neo.errors import InputError
from toss_neo.options import values
from toss_neo.query import Query
from toss_neo.query.comparisons import parse_comparison
from toss_neo.query.totals import Total, parse_total

_PLAIN = ("size", "min_size", "hops", "degree", "tau", "reach_hops", "apart", "survive")
_SYMBOLS = {Query.definitions()[name].symbol: name for name in _PLAIN}
_THRESHOLDS = ("where", "link_where", "relay_where")
_KEYED = ("total", "need", "per", *_THRESHOLDS)


def parameter_named(name: str) -> str:
    """The parameter that a word, or one of the paper's symbols, stands for."""
    option, colon, key = name.partition(":")
    option = _SYMBOLS.get(option, option.replace("-", "_"))
    if not (option in _KEYED and key) and (colon or option not in (*_PLAIN, "radius")):
        raise InputError(
            f"Cannot vary {name!r}. Use size (p), hops (h), degree (k), tau, radius, apart, "
            "survive, reach_hops, need:TASK, or a property after total:, per:, where:, link_where: "
            "or relay_where:."
        )
    return option + colon + key


def varied(
    query: Query | Mapping[str, Any], parameter: str, value: float | Decimal
) -> dict[str, Any]:
    """The keyword that gives a parameter this value, in a query or in the keywords of one."""
    given = vars(query) if isinstance(query, Query) else query
    option, _, key = parameter.partition(":")
    if option == "radius":
        if len(near := list(given.get("near") or ())) not in (2, 3):
            raise InputError("A radius needs a place. Add one, as in --near 38.5,-121.5,30.")
        return {"near": (*near[:2], value)}
    if option == "total" or option in _THRESHOLDS:
        texts = values.names(option, given.get(option) or ())
        return {option: _with_limit(option, texts, key, value)}
    if option in _KEYED:
        others = given.get(option) or {}
        if not isinstance(others, Mapping):
            others = dict.fromkeys(values.names("tasks", given["tasks"]), others)
        return {option: {**others, key: value}}
    return {option: value}


def _with_limit(
    option: str, texts: tuple[str, ...], key: str, value: float | Decimal
) -> tuple[str, ...]:
    """`key` may end in its operator. If not, that is the query's own for it, or the usual one."""
    if not isinstance(value, Decimal):
        values.number(f"The limit for {key}", value, -float_info.max, float_info.max)
    read = parse_total if option == "total" else parse_comparison
    key, side = (key[:-2], key[-2]) if key.endswith(("<=", ">=")) else (key, "")
    sides = {text: read(text).operator[0] for text in texts if read(text).key == key}
    side = side or min({*sides.values()} & {"<", ">"}, default="<" if option == "total" else ">")
    # A comparison reads digits with no point as an integer, so those must be the float's own.
    exact = option != "total" and isinstance(value, float) and value.is_integer()
    limit = Total(key, f"{side}=", Decimal(value if exact else str(value)))
    return (*(text for text in texts if sides.get(text) != side), str(limit))
