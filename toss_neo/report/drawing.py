"""The picture of a group. The report and the served page draw the same marks, by `drawing.css`."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from toss_neo.positions import Axes, Position
from toss_neo.report.placement import Points, lay_out
from toss_neo.report.words import needed_relays, needed_routes
from toss_neo.results.answer import Answer, Member

WIDTH, HEIGHT = 760, 400
_MARGIN = 40
_AXES = {
    True: (("latitude", "lat"), ("longitude", "lon", "lng", "long")),
    False: (("x",), ("y",)),
}


@dataclass(frozen=True)
class Mark:
    """An object in the picture. Members are numbered as in the table, and relays are r1, r2..."""

    id: str
    name: str | None
    label: str
    relay: bool
    weak: bool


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
    """A group's members and relays, and the links that it uses, as pairs of indexes."""
    objects, count = _objects(result), len(result.members)
    weak = {point.id for point in result.weak_points or ()}
    labels = [*map(str, range(1, count + 1)), *(f"r{n + 1}" for n in range(len(objects) - count))]
    marks = [
        Mark(str(one.id), one.name, labels[at], relay=at >= count, weak=one.id in weak)
        for at, one in enumerate(objects)
    ]
    index = {one.id: at for at, one in enumerate(objects)}
    steps = [(a.id, b.id) for route in needed_routes(result) for a, b in pairwise(route)]
    ends = ((index[one], index[other]) for one, other in (*result.edges, *steps))
    return marks, sorted({(min(pair), max(pair)) for pair in ends})


def draw(result: Answer) -> Drawing:
    """Fit a group into the report's picture."""
    marks, links = marks_of(result)
    positions, geographic = _positions(_objects(result))
    points, placed = lay_out(positions, links, geographic=geographic)
    radius = min(13.0, 110 / len(marks) ** 0.5)
    points = _apart(_fitted(points), 2.3 * radius).round(1)
    dots = [
        Dot(**vars(mark), x=point.real, y=point.imag)
        for mark, point in zip(marks, points, strict=True)
    ]
    return Drawing(dots, [(dots[a], dots[b]) for a, b in links], int(placed.sum()), radius)


def _objects(result: Answer) -> list[Member]:
    return [*result.members, *needed_relays(result)]


def _positions(objects: list[Member]) -> tuple[list[Position | None], bool]:
    """Each object's position, and whether they are degrees. A result does not name its axes."""
    for geographic, names in _AXES.items():
        positions = [_position(one, names, geographic) for one in objects]
        if any(positions):
            break
    return positions, geographic


def _position(one: Member, names: Sequence[Sequence[str]], geographic: bool) -> Position | None:
    points = [value for value in one.properties.values() if isinstance(value, dict)]
    for properties in (one.properties, *points):
        keys = [next((key for key in properties if key.lower() in axis), "") for axis in names]
        if position := Axes(tuple(keys), geographic).position(properties):
            return position
    return None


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
