"""Property values as the text of an exported cell, and back with nothing lost.

A column of one plain type is written plainly. Any other is `json`, in which a value that JSON
lacks is an object with one key, such as `{"date": "2003-03-01"}`.
"""

import datetime
import json
from collections.abc import Callable
from typing import Any

_PLAIN = {str: "text", int: "integer", float: "float", bool: "boolean"}


def encode_column(values: list[Any]) -> tuple[str, list[str | None]]:
    """The type of a column, and its cells. None is an absent value."""
    kinds = {_PLAIN.get(type(value), "json") for value in values if value is not None}
    # Empty text would read back as an absent value.
    is_plain = len(kinds) == 1 and not any(isinstance(value, str) and not value for value in values)
    kind = kinds.pop() if is_plain else "json"
    return kind, [
        None if value is None else value if kind == "text" else to_json(value) for value in values
    ]


def to_json(value: Any) -> str:
    """One value as the decoder for `json` reads it."""
    return json.dumps(_tagged(value), ensure_ascii=False)


def _tagged(value: Any) -> Any:
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, list):
        return [_tagged(item) for item in value]
    if isinstance(value, bytes):
        return {"bytes": value.hex()}

    # The driver's types, since Python's have no nanoseconds, months or points.
    from neo4j import spatial, time

    if isinstance(value, datetime.timedelta):
        return {"duration": [0, value.days, value.seconds, value.microseconds * 1000]}
    if isinstance(value, time.Duration):
        return {"duration": [value.months, value.days, value.seconds, value.nanoseconds]}
    if isinstance(value, spatial.Point):
        return {"point": [value.srid, *value]}
    if isinstance(value, time.DateTime | datetime.datetime):
        zone = getattr(value.tzinfo, "zone", None) or getattr(value.tzinfo, "key", None)
        return {"datetime": value.isoformat() + (f"[{zone}]" if zone else "")}
    return {"date" if isinstance(value, time.Date | datetime.date) else "time": value.isoformat()}


def _untagged(tagged: dict[str, Any]) -> Any:
    import pytz
    from neo4j import spatial, time

    match list(tagged.items()):
        case [("bytes", str(text))]:
            return bytes.fromhex(text)
        case [("date", str(text))]:
            return time.Date.from_iso_format(text)
        case [("time", str(text))]:
            return time.Time.from_iso_format(text)
        case [("datetime", str(text))]:
            moment, _, zone = text.removesuffix("]").partition("[")
            value = time.DateTime.from_iso_format(moment)
            if not zone:
                return value
            # Python's own datetime is the one that pytz converts rightly at a change of clocks.
            return value.replace(tzinfo=value.to_native().astimezone(pytz.timezone(zone)).tzinfo)
        case [("duration", [int(months), int(days), int(seconds), int(nanoseconds)])]:
            return time.Duration(months=months, days=days, seconds=seconds, nanoseconds=nanoseconds)
        case [("point", [4326 | 4979, *coordinates])]:
            return spatial.WGS84Point(coordinates)
        case [("point", [7203 | 9157, *coordinates])]:
            return spatial.CartesianPoint(coordinates)
    raise ValueError(tagged)


DECODERS: dict[str, Callable[[str], Any]] = {
    "text": str,
    "integer": int,
    "float": float,
    "boolean": lambda text: {"true": True, "false": False}[text.lower()],
    "json": lambda text: json.loads(text, object_hook=_untagged),
}
