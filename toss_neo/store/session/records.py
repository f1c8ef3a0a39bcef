"""Turn the driver's records into rows. A value that it cannot decode becomes text.

Cypher's years run to nine digits either side of zero, and it knows time zones that Python does
not. The driver puts a mark in place of such a value. Its Python decoder also marks every list, map
and node around the value, but its Rust decoder does not, so each has to be looked into.
"""

from datetime import UTC, datetime, timedelta
from itertools import chain
from typing import Any
from zoneinfo import ZoneInfo

import neo4j
from neo4j.graph import Node, Relationship
from neo4j.spatial import Point, WGS84Point

Row = dict[str, Any]

_PLAIN = frozenset({int, float, str, bool, type(None)})
_DAY = 86_400
_CYCLE = 146_097 * _DAY  # The calendar repeats every 400 years, weekdays included.
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def rows_of(result: neo4j.Result) -> list[Row]:
    """A dictionary for each record."""
    keys = result.keys()
    # A record is a tuple, whose own iterator does not raise at a mark.
    return [dict(zip(keys, map(_decoded, tuple.__iter__(r)), strict=True)) for r in result]


def _decoded(value: Any) -> Any:
    if type(value) in _PLAIN:
        return value
    if isinstance(value, list):
        # Lists of a million numbers are usual, so their types are gathered without a Python loop.
        types = set(map(type, value))
        if types == {list}:
            types = set(map(type, chain.from_iterable(value)))
        return value if types <= _PLAIN else _items(value)
    if isinstance(value, dict | Node | Relationship):
        if _PLAIN.issuperset(map(type, value.values())):
            return value
        decoded = {key: _decoded(item) for key, item in value.items()}
        return value if decoded == dict(value) else decoded
    if not hasattr(value, "raw_data"):  # The driver keeps the class of its marks private.
        return value
    raw = value.raw_data
    return _decoded(raw) if isinstance(raw, list | dict) else _structure(raw)


def _items(values: list[Any]) -> list[Any]:
    items = [_decoded(value) for value in values]
    if any(
        isinstance(item, str) and item is not value
        for item, value in zip(items, values, strict=True)
    ):
        # A list property holds one type, so the times beside that text become text too.
        return [item.iso_format() if hasattr(item, "iso_format") else item for item in items]
    return items


def _structure(raw: Any) -> Any:
    match raw.tag, [_decoded(field) for field in raw.fields]:  # The structures of Bolt 5.
        case b"D", [days]:
            return _iso(days * _DAY, 0).partition("T")[0]
        case b"d" | b"I" | b"i", [seconds, nanoseconds, *zone]:
            return _iso(seconds, nanoseconds, *zone)
        case b"E", [months, days, seconds, nanoseconds]:
            total = seconds * 10**9 + nanoseconds
            whole, part = divmod(abs(total), 10**9)
            return f"P{months}M{days}DT{'-' * (total < 0)}{whole}{_fraction(part)}S"
        case (b"N", [_, _, properties, *_]) | (b"R", [_, _, _, _, properties, *_]):
            return properties
        case _, fields:
            return str(fields)


def _iso(seconds: int, nanoseconds: int, zone: int | str | None = None) -> str:
    """An instant as Cypher writes it. `zone` is an offset in seconds, or a name."""
    offset = _offset(seconds, zone) if isinstance(zone, str) else zone or 0
    cycles, rest = divmod(seconds + offset, _CYCLE)
    moment = _EPOCH + timedelta(seconds=rest)
    year = moment.year + 400 * cycles
    text = f"{year:04}" if 0 <= year <= 9999 else f"{year:+05}"
    text += f"{moment:-%m-%dT%H:%M:%S}{_fraction(nanoseconds)}"
    if zone is None:
        return text
    minutes, odd = divmod(abs(offset), 60)
    shift = f"{'-' if offset < 0 else '+'}{minutes // 60:02}:{minutes % 60:02}"
    text += (shift + f":{odd:02}" * bool(odd)) if offset else "Z"
    return f"{text}[{zone}]" if isinstance(zone, str) else text


def _offset(seconds: int, zone: str) -> int:
    """A zone's offset at an instant. For a zone that Python lacks, the time is given in UTC."""
    # Before 770 and after 2770 no zone changes its rules, so whole cycles can be left out.
    cycles, rest = divmod(seconds, _CYCLE)
    moment = _EPOCH + timedelta(seconds=min(max(cycles, -4), 2) * _CYCLE + rest)
    try:
        return int((moment.astimezone(ZoneInfo(zone)).utcoffset() or timedelta()).total_seconds())
    except (KeyError, ValueError):
        return 0


def _fraction(nanoseconds: int) -> str:
    return f".{nanoseconds:09}".rstrip("0") if nanoseconds else ""


def native(value: Any) -> Any:
    """A stored value, free of the driver's types."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, Point):
        axes = ("longitude", "latitude", "height") if isinstance(value, WGS84Point) else "xyz"
        return dict(zip(axes, value, strict=False))
    if isinstance(value, list):
        return [native(item) for item in value]
    if hasattr(value, "to_native"):
        return value.to_native()
    return value.iso_format() if hasattr(value, "iso_format") else value
