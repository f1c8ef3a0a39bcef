"""py2neo and the official driver each have their own times and points, and refuse the other's."""

from importlib import import_module
from typing import Any


def from_py2neo_value(value: Any) -> Any:
    """A property value as the driver takes it."""
    return _convert(value, "interchange", "neo4j.time", "neo4j.spatial")


def to_py2neo_value(value: Any) -> Any:
    """A property value as py2neo takes it."""
    return _convert(value, "neo4j", "interchange.time", "interchange.geo")


def _convert(value: Any, package: str, times: str, points: str) -> Any:
    if isinstance(value, list):
        return [_convert(item, package, times, points) for item in value]
    if not type(value).__module__.startswith(package):
        return value
    kind = type(value).__name__
    if kind in ("CartesianPoint", "WGS84Point"):
        return getattr(import_module(points), kind)(tuple(value))
    if kind == "Duration":
        months, days, seconds, fraction = value
        nanoseconds = round(fraction * 1e9) if package == "interchange" else fraction
        return import_module(times).Duration(
            months=months, days=days, seconds=seconds, nanoseconds=nanoseconds
        )
    # Both take Python's own dates and times, which are exact to the microsecond.
    return value.to_native()
