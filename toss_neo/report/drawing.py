"""Where each member and relay of a group goes in its picture."""

from dataclasses import dataclass
from itertools import pairwise
from math import cos, isfinite, radians
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from toss_neo.answer import Answer, Member
from toss_neo.query import Id

Floats = NDArray[np.float64]

WIDTH, HEIGHT = 760, 400
_MARGIN = 30
_AXES = {"earth": (("longitude", "lon", "lng", "long"), ("latitude", "lat")), "plane": ("x", "y")}


@dataclass(frozen=True)
class Dot:
    """An object in the picture. Members are numbered as in the table, and relays are r1, r2..."""

    object: Member
    label: str
    relay: bool
    x: float
    y: float


@dataclass(frozen=True)
class Drawing:
    """Dots, the lines between them, and how many dots stand at their true position."""

    dots: list[Dot]
    lines: list[tuple[Dot, Dot]]
    placed: int
    radius: float


def draw(result: Answer) -> Drawing:
    """Lay out a group, by position where objects have one and by springs elsewhere."""
    objects = {member.id: member for member in result.members}
    network: nx.Graph[Id] = nx.Graph()
    network.add_nodes_from(objects)
    network.add_edges_from(result.edges)
    for route in result.routes:
        objects |= {step.id: step for step in route if step.id not in objects}
        network.add_edges_from(pairwise(step.id for step in route))

    known = _positions(objects)
    if len(known) < len(objects):
        start: Any = known or None
        spread = nx.spring_layout(
            network, pos=start, fixed=list(known) or None, k=0.5, iterations=200, seed=1
        )
        points = np.array([spread[name] for name in objects])
    else:
        points = np.array([known[name] for name in objects])
    radius = min(13.0, 110 / len(objects) ** 0.5)
    points = _apart(_fitted(points, keep_shape=bool(known)), 2.3 * radius)

    count = len(result.members)
    dots = {
        name: Dot(one, f"r{at - count}" if at > count else str(at), at > count, *point.round(1))
        for at, ((name, one), point) in enumerate(zip(objects.items(), points, strict=True), 1)
    }
    lines = [(dots[one], dots[other]) for one, other in network.edges]
    return Drawing(list(dots.values()), lines, len(known), radius)


def _positions(objects: dict[Id, Member]) -> dict[Id, Floats]:
    """The known positions, scaled into a unit square. One alone says nothing."""
    for kind, (across, up) in _AXES.items():
        found = {name: (_first(one, across), _first(one, up)) for name, one in objects.items()}
        known = {name: point for name, point in found.items() if None not in point}
        if len(set(known.values())) < 2:
            continue
        points = np.array(list(known.values()), dtype=float)
        if kind == "earth":
            points[:, 0] = (points[:, 0] - points[0, 0] + 180) % 360  # Also across the date line.
            points[:, 0] *= cos(radians(points[:, 1].mean()))
        points -= points.min(axis=0)
        return dict(zip(known, points / (points.max() or 1), strict=True))
    return {}


def _first(one: Member, keys: Any) -> float | None:
    """The first of these properties that is a number, on the object or in a point that it has."""
    points = [value for value in one.properties.values() if isinstance(value, dict)]
    for properties in (one.properties, *points):
        for key, value in properties.items():
            if key.lower() in tuple(keys) and type(value) in (int, float) and isfinite(value):
                return float(value)
    return None


def _fitted(points: Floats, *, keep_shape: bool) -> Floats:
    room = np.array([WIDTH, HEIGHT]) - 2 * _MARGIN
    scale = room / np.maximum(np.ptp(points, axis=0), 1e-9)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    fitted: Floats = (points - middle) * (scale.min() if keep_shape else scale) * [1, -1]
    return fitted + [WIDTH / 2, HEIGHT / 2]  # noqa: RUF005


def _apart(points: Floats, gap: float) -> Floats:
    """Nudge dots that would hide each other."""
    points = points + np.random.default_rng(0).uniform(-0.01, 0.01, points.shape)
    for _ in range(50):
        away = points[:, None] - points
        distance = np.linalg.norm(away, axis=2, keepdims=True) + 1e-9
        push = (away / distance * np.maximum(gap - distance, 0) / 2).sum(axis=1)
        if np.abs(push).max() < 0.1:
            break
        points = (points + push).clip(gap / 2, [WIDTH - gap / 2, HEIGHT - gap / 2])
    return points
