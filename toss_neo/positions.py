"""Where objects are, and how far apart."""

from collections.abc import Mapping, Sequence
from math import asin, cos, dist, radians, sin, sqrt
from typing import Any, NamedTuple

from toss_neo.arithmetic import is_amount, margin

Position = tuple[float, float]

EARTH_KM = 6371.0088
FARTHEST = 1e15
# What the two numbers of a position may be called, on the globe and in the plane.
POSITION_NAMES = (("latitude", "lat"), ("longitude", "lon", "lng", "long")), (("x",), ("y",))
# A micrometre: a hundred times what the haversine formula loses, away from the antipode.
_SLACK_KM = 1e-9


def is_coordinate(key: str) -> bool:
    """Whether a property is called like one of the two numbers of a position."""
    return any(key.lower() in names for axes in POSITION_NAMES for names in axes)


class Axes(NamedTuple):
    """The properties that hold an object's position.

    Attributes:
        keys: Those of latitude and longitude, or of x and y, or the one that holds a Neo4j point.
        geographic: Whether positions are degrees, and distances therefore kilometres.
    """

    keys: tuple[str, ...]
    geographic: bool

    @property
    def unit(self) -> str:
        """That of distances, if it is known."""
        return "km" if self.geographic else ""

    def position(self, properties: Mapping[str, Any]) -> Position | None:
        """An object's position, or None if it has none."""
        keys = self.keys
        if len(keys) == 1:
            point = properties.get(keys[0])
            properties = point if isinstance(point, Mapping) else {}
            keys = ("latitude", "longitude") if self.geographic else ("x", "y")
        first, second = (properties.get(key, "") for key in keys)
        if not (is_amount(first) and is_amount(second)) or (self.geographic and abs(first) > 90):
            return None
        return first, second

    def distance(self, one: Position, other: Position) -> float:
        """The length of a straight line, or of a great circle by the haversine formula."""
        if not self.geographic:
            return dist(one, other)
        north, east = (sin(radians(b - a) / 2) for a, b in zip(one, other, strict=True))
        haversine = north**2 + cos(radians(one[0])) * cos(radians(other[0])) * east**2
        return 2 * EARTH_KM * asin(sqrt(min(haversine, 1)))

    def slack(self, place: Sequence[float], distance: float) -> float:
        """How far rounding can move a distance from a place. One so near a limit meets the limit.

        So 0.1 and 0.4 are 0.3 apart, in whatever unit and however far from the origin.
        """
        if self.geographic:
            return _SLACK_KM
        return margin(abs(place[0]) + abs(place[1]) + distance, 8)
