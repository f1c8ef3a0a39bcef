"""py2neo has its own times and points, from the package `interchange`. The driver refuses them."""

from typing import Any


def from_py2neo_value(value: Any) -> Any:
    """A property of a py2neo node, as the driver takes it."""
    if isinstance(value, list):
        return [from_py2neo_value(item) for item in value]
    if not type(value).__module__.startswith("interchange"):
        return value

    from neo4j import spatial, time

    kind = type(value).__name__
    if kind in ("CartesianPoint", "WGS84Point"):
        return getattr(spatial, kind)(tuple(value))
    if kind == "Duration":
        months, days, seconds, fraction = value
        nanoseconds = round(fraction * 1e9)
        return time.Duration(months=months, days=days, seconds=seconds, nanoseconds=nanoseconds)
    return value.to_native()


def to_py2neo_value(value: Any) -> Any:
    """A property of a `Member`, in which a point is a mapping of its axes, as py2neo takes it."""
    if isinstance(value, list):
        return [to_py2neo_value(item) for item in value]
    if not isinstance(value, dict):
        return value

    from interchange import geo

    kind = geo.WGS84Point if "latitude" in value else geo.CartesianPoint
    return kind(tuple(value.values()))
