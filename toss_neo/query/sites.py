"""The places that a group is to watch: points, and areas that an even grid stands for."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import asin, atan2, ceil, cos, degrees, floor, fsum, hypot, pi, radians, sin, sqrt
from pathlib import Path
from reprlib import repr as brief
from typing import Any, NamedTuple

from toss_neo.errors import InputError
from toss_neo.limits import MAX_DEMANDS
from toss_neo.options import values
from toss_neo.options.kinds import Kind
from toss_neo.positions import EARTH_KM, FARTHEST, POSITION_NAMES, Position

USUAL_SITES = 300
_MOST_WEIGHT = 1e12
_KM_A_DEGREE = radians(EARTH_KM)
_EXAMPLE = '[38.5, -121.5], [38.5, -121.5, 200] or {"latitude": 38.5, "longitude": -121.5}'

Ring = tuple[Position, ...]


class Site(NamedTuple):
    """A place to watch. On a graph with x and y, `latitude` is x and `longitude` is y."""

    latitude: float
    longitude: float
    weight: float = 1.0
    name: str | None = None

    @property
    def label(self) -> str:
        """Its name, or else its position."""
        return self.name or f"{self.latitude:.7g}, {self.longitude:.7g}"

    def plain(self) -> Any:
        """As JSON takes it."""
        return self._asdict() if self.name is not None else list(self[: 2 + (self.weight != 1)])


class PlaneSite(Site):
    """A site whose fields were called x and y, which must not pass for latitude and longitude."""


@dataclass(frozen=True)
class Polygon:
    """An area to watch. Its rings are closed, and hold longitude and latitude, or x and y.

    Attributes:
        weight: That of each site of its grid.
    """

    rings: tuple[Ring, ...]
    weight: float = 1.0
    name: str | None = None

    def plain(self) -> Any:
        """As a GeoJSON geometry, with its weight and name."""
        rings = [list(map(list, ring)) for ring in self.rings]
        return {"type": "Polygon", "coordinates": rings, "weight": self.weight, "name": self.name}


@dataclass(frozen=True)
class Sites(Kind):
    """Points and polygons. A flag holds them as JSON, or names a file for the command to read."""

    def empty(self) -> Any:
        return ()

    def check(self, name: str, value: Any) -> tuple[Site | Polygon, ...]:
        return () if isinstance(value, tuple) and not value else places_in(value)

    def from_flag(self, flag: str, given: str) -> Any:
        if not given.lstrip().startswith("["):
            return Path(given)
        try:
            return json.loads(given)
        except (ValueError, RecursionError):
            raise InputError(f"Cannot read {flag} {brief(given)}. A site is {_EXAMPLE}.") from None

    def to_flag(self, value: Any) -> list[str]:
        return [json.dumps([place.plain() for place in value], separators=(",", ":"))]


def plain(item: Any) -> Any:
    """An item of any option as JSON takes it."""
    if isinstance(item, Site | Polygon):
        return item.plain()
    return list(item) if isinstance(item, tuple) else item


def places_in(given: Any, weight: str | None = None) -> tuple[Site | Polygon, ...]:
    """Check a list of sites or a data frame. `weight` names the field of the weights."""
    if hasattr(given, "columns"):
        given = given[: MAX_DEMANDS + 1].to_dict("records")
    if not isinstance(given, Iterable) or isinstance(given, str | bytes | Mapping):
        raise InputError(
            f"sites takes a list of points such as {_EXAMPLE}, not {brief(given)}. Only the "
            "command line's --sites reads a file."
        )
    if not (listed := list(given)):
        raise InputError(f"There are no sites. Give at least one, such as {_EXAMPLE}.")
    check_demands(1, len(listed))
    return tuple(one for at, item in enumerate(listed, 1) for one in _places(at, item, weight))


def check_demands(tasks: int, sites: float) -> None:
    """Refuse more demands than the limit."""
    if tasks * sites > MAX_DEMANDS:
        raise InputError(
            f"{tasks:,} task{'s' * (tasks > 1)} at {sites:,.0f} site{'s' * (sites > 1)} are more "
            f"than {MAX_DEMANDS:,} demands. Name fewer, or give an area a larger --spacing."
        )


def sites_of(
    places: Sequence[Site | Polygon],
    circle: Sequence[float] | None,
    spacing: float | None,
    geographic: bool,
) -> list[Site]:
    """The points, and then a grid over each area. By default the grids have 300 sites in all."""
    polygons = [place for place in places if isinstance(place, Polygon)]
    size = fsum(_size(one, geographic) for one in polygons) + (pi * circle[2] ** 2 if circle else 0)
    spacing = spacing or sqrt(size / USUAL_SITES) or 1
    check_demands(1, 0.9 * size / spacing**2)  # The grid itself may have a few less.
    sites = [place for place in places if isinstance(place, Site)]
    for polygon in polygons:
        grid = list(_in_polygon(polygon, spacing, geographic))
        first, second = polygon.rings[0][0][:: -1 if geographic else 1]
        sites += (Site(*one, polygon.weight, polygon.name) for one in grid or [(first, second)])
    return (
        sites + [Site(*one) for one in _in_circle(circle, spacing, geographic)] if circle else sites
    )


def _places(at: int, item: Any, weight: str | None) -> Iterator[Site | Polygon]:
    if isinstance(item, Site | Polygon):
        yield item
        return
    if not isinstance(item, Mapping):
        numbers = list(item) if isinstance(item, Iterable) and not isinstance(item, str) else []
        if len(numbers) not in (2, 3):
            raise InputError(f"Site {at} is {brief(item)}. Write it as {_EXAMPLE}.")
        item = dict(zip(("lat", "lon", weight or "weight"), [*numbers, 1], strict=False))
    fields = {str(key).strip().lower(): value for key, value in item.items()}
    if weight and weight.lower() not in fields:
        offer = values.nearest(weight, map(str, item))
        raise InputError(f"Site {at} has no {weight!r} to take its weight from.{offer}")
    heavy = fields.get((weight or "weight").lower(), 1)
    heavy = values.number(f"The weight of site {at}", heavy, 0, _MOST_WEIGHT)
    name = fields.get("name", fields.get("id"))
    name = None if name is None or name != name else str(name)  # A data frame's blank is NaN.
    if fields.get("type") in ("Polygon", "MultiPolygon"):
        parts = fields.get("coordinates")
        if fields["type"] == "Polygon" or not (isinstance(parts, list | tuple) and parts):
            parts = [parts]
        yield from (Polygon(_rings(at, part), heavy, name) for part in parts)
        return
    for axes, kind in zip(POSITION_NAMES, (Site, PlaneSite), strict=True):
        found = [next((fields[key] for key in axis if key in fields), None) for axis in axes]
        if None not in found:
            yield kind(*_position(at, found), heavy, name)
            return
    raise InputError(
        f"Site {at} has no latitude and longitude, or x and y. Write it as {_EXAMPLE}."
    )


def _position(at: int, numbers: Sequence[Any]) -> Position:
    first, second = (
        values.number(f"A coordinate of site {at}", one, -FARTHEST, FARTHEST) for one in numbers[:2]
    )
    return first, second


def _rings(at: int, given: Any) -> tuple[Ring, ...]:
    try:
        rings = [[_position(at, point) for point in ring] for ring in given]
    except (TypeError, KeyError, ValueError):
        rings = []
    if not rings or any(len(set(ring)) < 3 for ring in rings):
        raise InputError(
            f"Site {at} is no polygon. Its coordinates are rings of three or more points, each "
            "[longitude, latitude], as in GeoJSON."
        )
    return tuple(tuple(ring + ring[:1] * (ring[0] != ring[-1])) for ring in rings)


def _size(polygon: Polygon, geographic: bool) -> float:
    """Its area, by the shoelace formula in an equal-area projection, less that of its holes."""
    sizes = []
    for ring in polygon.rings:
        flat = [(radians(x) * EARTH_KM, sin(radians(y)) * EARTH_KM) for x, y in ring]
        sides = pairwise(flat if geographic else ring)
        sizes.append(abs(fsum((x - u) * (y + v) for (x, y), (u, v) in sides)) / 2)
    return max(sizes[0] - fsum(sizes[1:]), 0)


def _in_polygon(polygon: Polygon, spacing: float, geographic: bool) -> Iterator[Position]:
    """Along each row of the grid, the sites between one crossing of the border and the next."""
    step = spacing / _KM_A_DEGREE if geographic else spacing
    sides = [side for ring in polygon.rings for side in pairwise(ring)]
    rows = _steps(min(y for (_, y), _ in sides), max(y for (_, y), _ in sides), step)
    check_demands(1, len(rows))
    for y in ((row + 0.5) * step for row in rows):
        crossed = (side for side in sides if (side[0][1] > y) != (side[1][1] > y))
        crossings = sorted(a + (y - b) * (u - a) / (v - b) for (a, b), (u, v) in crossed)
        across = step / cos(radians(y)) if geographic else step
        for west, east in zip(crossings[::2], crossings[1::2], strict=True):
            check_demands(1, (east - west) / across)
            for x in ((column + 0.5) * across for column in _steps(west, east, across)):
                yield _rounded(y, x) if geographic else (x, y)


def _steps(low: float, high: float, step: float) -> range:
    """The cells of a grid whose middles lie between two values."""
    return range(ceil(low / step - 0.5), floor(high / step - 0.5) + 1)


def _in_circle(circle: Sequence[float], spacing: float, geographic: bool) -> Iterator[Position]:
    """On the globe each site has its true distance and bearing from the centre, poles included."""
    first, second, radius = circle
    reach = range(-floor(radius / spacing), floor(radius / spacing) + 1)
    for north, east in ((row * spacing, column * spacing) for row in reach for column in reach):
        if (distance := hypot(north, east)) > radius:
            continue
        if not geographic:
            yield first + east, second + north
            continue
        arc, bearing, start = distance / EARTH_KM, atan2(east, north), radians(first)
        rise = sin(start) * cos(arc) + cos(start) * sin(arc) * cos(bearing)
        ahead = cos(start) * cos(arc) - sin(start) * sin(arc) * cos(bearing)
        turn = degrees(atan2(sin(bearing) * sin(arc), ahead))
        yield _rounded(degrees(asin(max(min(rise, 1), -1))), second + turn)


def _rounded(latitude: float, longitude: float) -> Position:
    """To a centimetre, so that the grid is the same on any machine."""
    return round(latitude, 7), round((longitude + 180) % 360 - 180, 7)
