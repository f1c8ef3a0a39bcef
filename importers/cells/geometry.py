"""One point for a shape, and coordinate systems as the EPSG register defines them."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from toss_neo.errors import InputError
from toss_neo.importers.findings import shown

if TYPE_CHECKING:
    from pyproj import CRS

Part = Sequence[Sequence[Any]]

# The columns that a shape gives, where a table has a latitude and a longitude of its own too.
OF_A_SHAPE = "toss_geometry_"
AREA = OF_A_SHAPE + "area"  # A feature's polygons as JSON, where the reader wants them.
WKT = re.compile(r"(?i)(?:SRID=\d+;)? *(?:MULTI)?(?:POINT|LINESTRING|POLYGON) *Z?M? *\(")


def middle(parts: Sequence[Part], *, on_globe: bool) -> tuple[float, float]:
    """The middle of the box around a shape's parts, each a list of points with the east first.

    On the globe the box may span the antimeridian, where RFC 7946 (3.1.9, 5.2) has shapes cut.
    """
    spans = sorted((min(p[0] for p in part), max(p[0] for p in part)) for part in parts)
    norths = [point[1] for part in parts for point in part]
    west, reach = spans[0]
    east = max(end for _, end in spans)
    for start, end in spans if on_globe else ():
        if reach + 360 - start < east - west:
            west, east = start, reach + 360
        reach = max(reach, end)
    across = (west + east) / 2
    return across - 360 * (on_globe and across > 180 >= reach), (min(norths) + max(norths)) / 2


def wkt_parts(text: str) -> list[Part]:
    """The parts of a shape in well-known text, or none."""
    number = r"([-+]?\d*\.?\d+(?:[eE][-+]?\d+)?)"
    rings = re.findall(r"\([^()]*\)", text) if WKT.match(text) else []
    parts = (re.findall(rf"[(,] *{number} +{number}", ring) for ring in rings)
    return [[(float(x), float(y)) for x, y in part] for part in parts if part]


def system(name: str) -> "CRS":
    """The coordinate system of a name such as `EPSG:27700`."""
    import pyproj  # Slow to load, and few files name a system.

    try:
        return pyproj.CRS(name)
    except (pyproj.exceptions.CRSError, UnicodeError):
        raise InputError(
            f"The coordinate system {shown(name)} is unknown. Give its code, as in --crs "
            "EPSG:27700."
        ) from None


def in_degrees(name: str, east: Any, north: Any) -> tuple[Any, Any]:
    """The WGS 84 longitudes and latitudes of points in a system."""
    import pyproj

    try:
        transformer = pyproj.Transformer.from_crs(system(name), 4326, always_xy=True)
        return transformer.transform(east, north)
    except pyproj.exceptions.ProjError:
        raise InputError(f"{shown(name)} does not convert to degrees. Check --crs.") from None


def stretch(name: str, east: float, north: float) -> float:
    """How many times too long a projection makes a distance at a point, in its worst direction."""
    import pyproj

    factors = pyproj.Proj(system(name)).get_factors(*in_degrees(name, east, north))
    return float(max(factors.tissot_semimajor, factors.tissot_semiminor, key=lambda k: abs(k - 1)))
