"""The picture of a group. The report and the served page draw the same marks, by `drawing.css`."""

from dataclasses import dataclass
from itertools import pairwise, product
from typing import Literal

import numpy as np

from toss_neo.positions import POSITION_NAMES, Axes, Position
from toss_neo.report.placement import Points, lay_out
from toss_neo.report.words import needed_routes, outsiders
from toss_neo.results.answer import Answer, Member

Part = Literal["member", "relay", "gateway"]

WIDTH, HEIGHT = 760, 400
_MARGIN = 40


@dataclass(frozen=True)
class Mark:
    """An object in the picture.

    Attributes:
        label: A member's number, or r1, r2... for relays and g1, g2... for gateways.
        relay: Whether it is outside the group.
        gateway: Whether it is what a member must reach. A member can be that too.
        position: Its latitude and longitude, or x and y, if it has them.
        range: How far a member senses, in a query with sites.
    """

    id: str
    name: str | None
    label: str
    part: Part
    relay: bool
    gateway: bool
    weak: bool
    position: Position | None
    range: float | None


@dataclass(frozen=True)
class Dot(Mark):
    """A mark at its place in the report's picture."""

    x: float
    y: float


@dataclass(frozen=True)
class Drawing:
    """Dots, the lines between them, and how many dots stand at their true position."""

    dots: list[Dot]
    lines: list[tuple[Dot, Dot]]
    placed: int
    radius: float


def marks_of(result: Answer) -> tuple[list[Mark], list[tuple[int, int]]]:
    """The marks of `objects_of`, and the links that the group uses, as pairs of indexes."""
    objects, axes = objects_of(result), axes_of(result)
    weak = {point.id for point in result.weak_points or ()}
    ends = {route[-1].id for route in result.reach_routes}
    marks = [
        Mark(
            id=str(one.id),
            name=one.name,
            label=label,
            part=part,
            relay=part != "member",
            gateway=one.id in ends,
            weak=one.id in weak,
            position=axes.position(one.properties) if axes else None,
            range=result.coverage.ranges.get(one.id) if result.coverage else None,
        )
        for part, label, one in objects
    ]
    index = {one.id: at for at, (*_, one) in enumerate(objects)}
    steps = [(a.id, b.id) for route in needed_routes(result) for a, b in pairwise(route)]
    pairs = ((index[one], index[other]) for one, other in (*result.edges, *steps))
    return marks, sorted({(min(pair), max(pair)) for pair in pairs})


def objects_of(result: Answer) -> list[tuple[Part, str, Member]]:
    """The members, relays and gateways, each with its part and its label."""
    numbers, (relays, gateways) = result.numbers, outsiders(result)
    objects: list[tuple[Part, str, Member]]
    objects = [("member", str(numbers[one.id]), one) for one in result.members]
    objects += [("relay", f"r{at}", one) for at, one in enumerate(relays, 1)]
    objects += [("gateway", f"g{at}", one) for at, one in enumerate(gateways, 1)]
    return objects


def axes_of(result: Answer) -> Axes | None:
    """Those that the query measured by, or else the first that give some object a position."""
    if result.axes:
        return result.axes
    objects = [one.properties for *_, one in objects_of(result)]
    keys = sorted({key for properties in objects for key in properties}, reverse=True)
    for geographic, names in zip((True, False), POSITION_NAMES, strict=True):
        pairs = product(*([key for key in keys if key.lower() in axis] for axis in names))
        for axes in (Axes(some, geographic) for some in (*pairs, *zip(keys))):
            if any(map(axes.position, objects)):
                return axes
    return None


def draw(result: Answer) -> Drawing:
    """Fit a group into the report's picture."""
    marks, links = marks_of(result)
    geographic = bool((axes := axes_of(result)) and axes.geographic)
    points, placed = lay_out([mark.position for mark in marks], links, geographic=geographic)
    radius = min(13.0, 110 / len(marks) ** 0.5)
    points = _apart(_fitted(points), 2.3 * radius).round(1)
    dots = [
        Dot(**vars(mark), x=point.real, y=point.imag)
        for mark, point in zip(marks, points, strict=True)
    ]
    return Drawing(dots, [(dots[a], dots[b]) for a, b in links], int(placed.sum()), radius)


def _fitted(points: Points) -> Points:
    low = complex(points.real.min(), points.imag.min())
    size = complex(points.real.max(), points.imag.max()) - low
    extent = max(size.real / (WIDTH - 2 * _MARGIN), size.imag / (HEIGHT - 2 * _MARGIN)) or 1
    middle = low + size / 2
    return np.asarray((points - middle) / extent + complex(WIDTH, HEIGHT) / 2, dtype=complex)


def _apart(points: Points, gap: float) -> Points:
    """Nudge dots that would hide each other."""
    points = points.copy()
    points += 0.01 * np.exp(2.4j * np.arange(len(points)))
    for _ in range(50):
        away = points[:, None] - points
        distance = np.abs(away) + 1e-9
        push = (away / distance * np.maximum(gap - distance, 0) / 2).sum(axis=1)
        if np.abs(push).max() < 0.1:
            break
        moved, edge = points + push, 0.7 * gap
        points.real = moved.real.clip(edge, WIDTH - edge)
        points.imag = moved.imag.clip(edge, HEIGHT - edge)
    return points
