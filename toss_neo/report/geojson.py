"""A plan as GeoJSON, by RFC 7946: longitude first, rings by the right-hand rule, and every shape
cut at the antimeridian."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from math import pi
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.affinity import translate
from shapely.geometry.base import BaseGeometry

from toss_neo.errors import InputError
from toss_neo.positions import EARTH_KM, Axes, Position
from toss_neo.query.sites import Polygon
from toss_neo.report.drawing import axes_of, marks_of, objects_of
from toss_neo.report.json import plain
from toss_neo.report.placement import circle
from toss_neo.report.rows import named_apart
from toss_neo.report.words import needed_routes
from toss_neo.results.answer import Answer, Member

_WORLD = shapely.box(-180, -90, 180, 90)
_DEGREES_PRECISION = 1e-7  # A centimetre, to which computed corners are rounded.


class _Feature(NamedTuple):
    """`facts` are what the plan says of it, and `columns` what an object's table does."""

    part: str
    shape: BaseGeometry | None
    facts: Mapping[str, Any]
    columns: Mapping[str, Any] = {}


def feature_collection(result: Answer) -> dict[str, Any]:
    """Areas first and members last, so that a viewer draws the members on top."""
    axes = axes_of(result)
    if result.members and not axes:
        raise InputError(
            "GeoJSON needs positions, and no member has one. Import numbers called latitude and "
            "longitude, or choose another format."
        )
    if axes and not axes.geographic:
        raise InputError(
            "GeoJSON needs positions in degrees, and these are x and y on a plane. Import them "
            "with --crs to name their coordinate system, or choose another format."
        )
    features: list[_Feature] = []
    if axes:
        features += [*_areas(result), *_sites(result), *_routes(result, axes), *_objects(result)]
    return {"type": "FeatureCollection", "features": list(_written(features))}


def _written(features: Sequence[_Feature]) -> Iterator[dict[str, Any]]:
    """A column keeps its name, unless that is `part` or `id`. Our other facts give way to it."""
    columns = list(dict.fromkeys(key for one in features for key in one.columns))
    facts = list(dict.fromkeys(key for one in features for key in one.facts if key != "id"))
    taken = named_apart(["part", "id"], columns, "property", fold=str.casefold)
    column_names = dict(zip(columns, taken[2:], strict=True))
    own = named_apart(taken, facts, "plan", fold=str.casefold)[len(taken) :]
    fact_names = dict(zip(facts, own, strict=True), id="id")
    for part, shape, known, stored in features:
        properties = {"part": part} | {fact_names[key]: value for key, value in known.items()}
        properties |= {column_names[key]: value for key, value in stored.items()}
        geometry = shapely.geometry.mapping(shape) if shape else None
        yield plain({"type": "Feature", "geometry": geometry, "properties": properties})


def _objects(result: Answer) -> Iterator[_Feature]:
    losses = result.coverage.losses if result.coverage and result.query.has_sites else {}
    for (part, _, one), mark in zip(objects_of(result), marks_of(result)[0], strict=True):
        facts: dict[str, Any] = {"id": one.id, "label": mark.label}
        if result.weak_points is not None:
            facts["weak_point"] = mark.weak
        if part == "member":
            facts |= {f"accuracy:{task}": value for task, value in one.accuracy.items()}
            facts |= {"gain": one.gain}
        if one.id in losses:
            facts |= {"range_km": mark.range, "watches_alone": losses[one.id].share}
        yield _Feature(part, mark.position and _point(mark.position), facts, one.properties)


def _sites(result: Answer) -> Iterator[_Feature]:
    if not (coverage := result.coverage):
        return
    for at, site in enumerate(coverage.sites):
        demands = coverage.demands[at :: len(coverage.sites)]
        facts: dict[str, Any] = {"site": site.name, "weight": site.weight}
        facts["watched"] = all(one.best is not None for one in demands)
        for one in demands:
            facts |= {f"value:{one.task}": one.value, f"best:{one.task}": one.best}
        yield _Feature("site", _point(site[:2]), facts)


def _routes(result: Answer, axes: Axes) -> Iterator[_Feature]:
    """The links among the members, and the longer routes that a rule asks for."""
    members = {member.id: member for member in result.members}
    links = [(members[one], members[other]) for one, other in result.edges]
    routes = {tuple(one.id for one in route): route for route in (*links, *needed_routes(result))}
    for ids, route in routes.items():
        if len(ids) > 1:
            through = ", ".join(map(str, ids[1:-1])) or None  # Many a GIS has no lists.
            facts = {"from": ids[0], "to": ids[-1], "hops": len(ids) - 1, "through": through}
            yield _Feature("route", _line(route, axes), facts)


def _areas(result: Answer) -> Iterator[_Feature]:
    query = result.query
    for option, given in ("near", query.near), ("area", query.area):
        if given:
            facts = {"option": option, "radius_km": given[2]}
            facts |= {"centre_latitude": given[0], "centre_longitude": given[1]}
            yield _Feature("area", _tidied(_disc(given[:2], given[2])), facts)
    for place in query.sites:
        if isinstance(place, Polygon):
            # The repair of a border that crosses itself follows the grid's even-odd rule.
            shape = shapely.make_valid(shapely.Polygon(place.rings[0], place.rings[1:]))
            facts = {"option": "sites", "site": place.name, "weight": place.weight}
            yield _Feature("area", _tidied(_wrapped(shape)), facts)


def _point(position: Position) -> shapely.Point:
    return shapely.Point(_longitude(position[1]), position[0])


def _longitude(east: float) -> float:
    return east if abs(east) <= 180 else round((east + 180) % 360 - 180, 12)


def _line(route: Iterable[Member], axes: Axes) -> BaseGeometry | None:
    """Each hop goes the short way round. One to an object with no position is left out."""
    lines: list[list[Position]] = []
    for one, other in pairwise(axes.position(step.properties) for step in route):
        for start, end in _hop(one, other) if one and other else ():
            if lines and lines[-1][-1] == start:
                lines[-1].append(end)
            else:
                lines.append([start, end])
    return shapely.LineString(lines[0]) if len(lines) == 1 else shapely.MultiLineString(lines)


def _hop(one: Position, other: Position) -> list[tuple[Position, Position]]:
    """A straight line, or its two pieces on either side of the antimeridian."""
    (x, y), (u, v) = start, end = (_longitude(one[1]), one[0]), (_longitude(other[1]), other[0])
    pieces = [(start, end)]
    if abs(u - x) > 180:
        edge = 180 if x > 0 else -180
        crossing = y + (v - y) * (edge - x) / (u + 2 * edge - x or 1)
        pieces = [(start, (edge, crossing)), ((-edge, crossing), end)]
    return [piece for piece in pieces if piece[0] != piece[1]]


def _disc(centre: Position, km: float) -> BaseGeometry:
    """All that is within a distance of a place, be that round a pole or most of the globe."""
    half = pi * EARTH_KM
    if km >= half:
        return _WORLD
    if km > half / 2:
        return shapely.difference(_WORLD, _disc((-centre[0], centre[1] + 180), half - km))
    # Near a pole, longitudes change so fast that straight sides need many more corners.
    to_pole = half * (90 - abs(centre[0])) / 180
    north, east = circle(centre, km, corners=1440 if 2 * km > to_pole else 120).T
    east = np.unwrap(east, period=360)
    ring = list(zip(east, north, strict=True))
    if abs(east[-1] - east[0]) > 180:  # It goes round a pole, and closes along the map's edge.
        pole = 90 if centre[0] > 0 else -90
        ring += [(east[-1], pole), (east[0], pole)]
    return _wrapped(shapely.make_valid(shapely.Polygon(ring)))


def _wrapped(shape: BaseGeometry) -> BaseGeometry:
    """A shape whose longitudes run past 180 degrees, cut there and moved back."""
    turns = (translate(shape, turn) for turn in (-360, 0, 360))
    pieces = [piece for one in turns for piece in _polygons(shapely.intersection(one, _WORLD))]
    return shapely.union_all(pieces, grid_size=_DEGREES_PRECISION)


def _polygons(shape: BaseGeometry) -> list[shapely.Polygon]:
    """The parts of a shape that have an area. A cut can also leave lines and points."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and part.area]


def _tidied(shape: BaseGeometry) -> BaseGeometry:
    parts = _polygons(shapely.orient_polygons(shape))
    return parts[0] if len(parts) == 1 else shapely.MultiPolygon(parts)
