"""Positions: which properties hold them, and who is near a place."""

import json
import re
from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

from neo4j.spatial import WGS84Point

from toss_neo.errors import InputError
from toss_neo.positions import POSITION_NAMES, Axes
from toss_neo.query import Query
from toss_neo.query.comparisons import number_for
from toss_neo.query.sites import PlaneSite, Polygon, Site, check_demands, sites_of
from toss_neo.store.predicates import kind_of
from toss_neo.store.session.database import Row
from toss_neo.store.session.reader import Reader
from toss_neo.store.stored_values import SAMPLE, read_values


class Places(NamedTuple):
    """What a query measures by.

    Attributes:
        axes: None if it needs no positions.
        sites: Its own, with a grid for each area.
        range_scale: What the property that `range` names is multiplied by to give kilometres.
    """

    axes: Axes | None
    sites: list[Site]
    range_scale: float


def places_for(reader: Reader, query: Query) -> Places:
    """Those of a query, which are checked against the graph's positions."""
    if not ((axes := axes_for(reader, query)) and query.has_sites):
        return Places(axes, [], 1)
    sites = sites_of(query.sites, query.area, query.spacing, axes.geographic)
    check_demands(len(query.tasks), len(sites))
    stored = isinstance(query.range, str) and axes.geographic
    km = number_for("1 km", kind_of(reader, str(query.range))) if stored else 1
    return Places(axes, sites, float(1 / (km or 1)))


def find_axes(reader: Reader) -> Axes | None:
    """The schema's. Or else latitude and longitude, or x and y, in any case, or else a point."""
    if reader.schema.position:
        return _named_axes(reader, tuple(reader.schema.position))
    pairs = [list(pair) for names in POSITION_NAMES for pair in product(*names)]
    for row in reader.rows("axes", pairs=pairs):
        geographic = row["crs"].startswith("wgs") if row["crs"] else not _is_flat(row["keys"])
        # An import keeps the x and y that it has turned into degrees.
        for other in [one for one in row["others"] if not (geographic and _is_flat(one))][:1]:
            reader.warn(
                f"Positions are taken from {' and '.join(row['keys'])}, though "
                f"{' and '.join(other)} could serve too. To choose, give a schema with position = "
                f"{json.dumps(other if other[1:] else other[0], ensure_ascii=False)}."
            )
        return Axes(tuple(row["keys"]), geographic)
    return None


def _is_flat(keys: Sequence[str]) -> bool:
    return tuple(map(str.lower, keys)) in {*product(*POSITION_NAMES[1])}


def _named_axes(reader: Reader, keys: tuple[str, ...]) -> Axes:
    """A point knows its system. Two numbers are told by their names, or else by their range."""
    if len(keys) == 1:
        points = read_values(reader, "objects", keys[0], limit=1).of("POINT").get("examples", ())
        return Axes(keys, all(isinstance(point, WGS84Point) for point in points))
    for first, second in (keys, keys[::-1]):
        if re.search("lat", first, re.I) and re.search("lon|lng", second, re.I):
            return Axes((first, second), geographic=True)
        if re.search("x$|east", first, re.I) and re.search("y$|north", second, re.I):
            return Axes((first, second), geographic=False)
    held = (read_values(reader, "objects", key, limit=SAMPLE).of("NUMBER") for key in keys)
    north, east = (max(abs(one.get(end) or 0) for end in ("least", "most")) for one in held)
    geographic = north <= 90 and east <= 360
    meant = "latitude and longitude" if geographic else "x and y"
    reader.warn(f"{' and '.join(keys)} are taken for {meant}, by the range of their values.")
    return Axes(keys, geographic)


def axes_for(reader: Reader, query: Query) -> Axes | None:
    """The axes if the query needs positions, after checking that its places lie on them."""
    placed = {"--near": query.near, "--area": query.area, "--sites": query.sites or None}
    flags = [
        flag for flag, value in (placed | {"--apart": query.apart}).items() if value is not None
    ]
    if not flags:
        return None
    if (axes := find_axes(reader)) is None:
        raise InputError(
            f"{flags[0]} needs positions, and no object has one. "
            "Import numbers called latitude and longitude, or x and y, or name your own as the "
            "schema's position."
        )
    for flag, circle in ("--near", query.near), ("--area", query.area):
        if circle and axes.geographic:
            _check_degrees(circle, f"{flag} {{}},{{}},{circle[2]:.10g}")
    for number, place in enumerate(query.sites if axes.geographic else (), start=1):
        if isinstance(place, Polygon):
            for east, north in (point for ring in place.rings for point in ring):
                _check_degrees((north, east), f"that corner of site {number} as [{{1}}, {{0}}]")
            if any(180 < abs(a[0] - b[0]) < 360 for ring in place.rings for a, b in pairwise(ring)):
                raise InputError(
                    f"A side of site {number} spans more than half the globe. If it crosses the "
                    "antimeridian, split the polygon there, or write a longitude of -179 as 181."
                )
        elif isinstance(place, PlaneSite):
            raise InputError(
                f"Site {number} has x and y, but this graph's positions are degrees. Call the "
                "sites' columns longitude and latitude."
            )
        else:
            _check_degrees(place[:2], f"site {number} as [{{}}, {{}}]")
    return axes


def _check_degrees(place: Sequence[float], form: str) -> None:
    """`form` spells a latitude and a longitude as the user would write them."""
    north, east = place[:2]
    if abs(north) > 90 >= abs(east):
        raise InputError(
            f"A latitude lies from -90 to 90, and {north:.10g} does not. If latitude and longitude "
            f"are swapped, write {form.format(f'{east:.10g}', f'{north:.10g}')}."
        )
    if abs(north) > 90 or abs(east) > 360:
        raise InputError(
            f"This graph's positions are degrees, and {north:.10g},{east:.10g} is no latitude and "
            f"longitude. Write {form.format(38.5, -121.5)}, for example."
        )


def placed(reader: Reader, axes: Axes, nodes: Sequence[int], near: Sequence[float] | None) -> Row:
    """The `nodes` that have a position and are `near` a place, as `near.cypher` gives them."""
    return reader.one(
        "near",
        nodes=nodes,
        keys=list(axes.keys),
        geographic=axes.geographic,
        place=list(near[:2]) if near else [0.0, 0.0],
        radius=near[2] + axes.slack(near, near[2]) if near else None,
    )
