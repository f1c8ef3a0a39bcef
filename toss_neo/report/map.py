"""The maps of a report, as shapes at their places in a picture. `map.html` draws them.

A point is a complex number of pixels, as in `placement.py`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product
from math import floor, log10, pi, radians, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from rich.cells import cell_len

from toss_neo.positions import EARTH_KM, Position
from toss_neo.query.sites import Polygon, Site
from toss_neo.report.drawing import Mark, axes_of, leavers_of, marks_of
from toss_neo.report.placement import Points, circle, from_centre, lay_out, spread
from toss_neo.report.towns import towns_around
from toss_neo.report.words import amount, percent
from toss_neo.results.answer import Answer

# The sizes of maps, in the pixels of a sheet of A4 or Letter within its margins.
_LARGE, _HALF, _THIRD = complex(700, 430), complex(344, 260), complex(226, 240)
_MARGIN = 26
_LONE_KM = 10  # The height of a map of one place, which then shows the towns around it.
_MOST_TASKS = 4  # With up to this many tasks, each has a small map of its own.
_LEVELS = (0.5, 0.8)  # A site's dot grows at these shares of the greatest value.
_LETTER = complex(6.3, 12)  # The room that a letter of a name takes.
_SIDES = {1: "start", -1: "end", -1j: "middle", 1j: "middle"}
_PIXELS_A_NAME = 11_000  # More names than one in this many square pixels would bury the plan.


class Dot(NamedTuple):
    """A mark is drawn `at` its `place`, or beside it if another is in the way."""

    mark: Mark
    at: complex
    place: complex


class Name(NamedTuple):
    """The name of a town or a site beside its `place`, with its `anchor` `at` a point."""

    text: str
    anchor: str
    at: complex
    place: complex
    is_town: bool


@dataclass(frozen=True)
class Map:
    """One picture. One with no `scale` shows only who is linked to whom.

    Attributes:
        radius: That of a member's mark.
        outlines: SVG paths by what they bound: `near`, `area` or `range`.
        sites: Their points by `unwatched`, `partly`, or the level of their value from `0` to `2`.
        site_radius: That of the largest dot of a site.
        centres: Those of the query's circles.
        pixel: The distance that one stands for.
        scale: The length of a bar, and what it stands for.
        up: What its arrow is called, if one direction is up in all of it.
    """

    title: str
    size: complex
    dots: list[Dot]
    lines: Sequence[tuple[Dot, Dot]]
    radius: float
    outlines: Sequence[tuple[str, str]] = ()
    sites: dict[str, Points] = field(default_factory=dict)
    site_radius: float = 0
    centres: Sequence[complex] = ()
    names: Sequence[Name] = ()
    pixel: float = 0
    scale: tuple[float, str] | None = None
    up: str = ""

    @property
    def is_crowded(self) -> bool:
        """Whether some mark had to move so far that it no longer covers its place."""
        return any(abs(dot.at - dot.place) > self.radius for dot in self.dots)


def maps_of(result: Answer) -> list[Map]:
    """The whole plan, and then small maps of what that cannot show."""
    (marks, links), axes, tasks = marks_of(result), axes_of(result), result.query.tasks
    plan = _Plan(result, bool(axes and axes.geographic), [*marks, *leavers_of(result)], links)
    if not axes or not len(extent := plan.extent()):
        return [_diagram(marks, links, _LARGE)] if marks else []
    whole, small = plan.map("", extent, tasks, _LARGE), list[Callable[[complex], Map]]()
    members = [mark.position for mark in marks if mark.position and mark.part == "member"]
    if whole.is_crowded and len(set(members)) > 1:
        closer = partial(plan.map, "The members, closer", np.array(members), tasks)
        small += [closer] * (2 * closer(_THIRD).pixel < whole.pixel)
    if links and (whole.is_crowded or not all(mark.position for mark in marks)):
        small.append(partial(_diagram, marks, links))
    if result.coverage and result.coverage.sites and 1 < len(tasks) <= _MOST_TASKS:
        extent = np.array([*members, *(site[:2] for site in result.coverage.sites)])
        for task in tasks:
            title = f"{task} alone: {percent(result.coverage.share_of(task))} watched"
            small.append(partial(plan.of_task(task).map, title, extent, [task]))
    return [whole, *(draw(_THIRD if len(small) > 2 else _HALF) for draw in small)]


def value_levels(result: Answer) -> list[float]:
    """The values at which a site's dot grows. Only a sum of accuracies can exceed 1."""
    values = [one.value for one in result.coverage.demands] if result.coverage else []
    return [float(f"{level * max([1, *values]):.2g}") for level in _LEVELS]


class _View:
    """Fits some positions into a picture, with north up. The globe is drawn in the azimuthal
    equidistant projection about their middle, which has no seam near them, even at a pole."""

    def __init__(self, positions: NDArray[np.float64], size: complex, geographic: bool) -> None:
        self.size, self.geographic = size, geographic
        self.centre = _middle(positions) if geographic else (0.0, 0.0)
        flat = self._flat(positions)
        width, height = np.ptp(flat.real), np.ptp(flat.imag)
        self._middle = complex(flat.real.min() + width / 2, flat.imag.min() + height / 2)
        room = size - 2 * _MARGIN * (1 + 1j)
        self.pixel = float(max(width / room.real, height / room.imag) or _LONE_KM / room.imag)

    def points(self, positions: ArrayLike) -> Points:
        return (self._flat(positions) - self._middle) / self.pixel + self.size / 2

    def holds(self, points: Points, margin: complex = 0) -> NDArray[np.bool_]:
        off, room = points - self.size / 2, self.size / 2 - margin
        return (np.abs(off.real) <= room.real) & (np.abs(off.imag) <= room.imag)

    def reach(self) -> float:
        """How far the picture's farthest corner can be from the projection's centre."""
        return abs(self._middle) + abs(self.size) / 2 * self.pixel

    def up(self) -> str:
        """North turns from one side of the picture to the other, if a pole is near enough."""
        to_pole = radians(90 - abs(self.centre[0])) * EARTH_KM
        return "y" if not self.geographic else "N" if 3 * self.reach() < to_pole else ""

    def scale(self) -> tuple[float, str]:
        """A round distance that takes up to a fifth of the width."""
        most = self.size.real / 5 * self.pixel
        power = floor(log10(most))
        length = next(one for n in (5, 2, 1, 0.5) if (one := float(f"{n}e{power}")) <= most)
        text = amount(length)
        if self.geographic:
            text = f"{1000 * length:g} m" if length < 1 else f"{text} km"
            text += " near the middle" * (self.reach() > EARTH_KM / 2)
        return length / self.pixel, text

    def _flat(self, positions: ArrayLike) -> Points:
        given = np.asarray(positions, float).reshape(-1, 2)
        if self.geographic:  # To a millimetre, so that one place has no extent.
            return from_centre(self.centre, given).round(6)
        return np.asarray(given @ [1, -1j], complex)


@dataclass(frozen=True)
class _Plan:
    """What there is to draw, by position."""

    result: Answer
    geographic: bool
    marks: Sequence[Mark]
    links: Sequence[tuple[int, int]]

    def of_task(self, task: str) -> "_Plan":
        """Only the members who can do a task."""
        able = {str(one.id) for one in self.result.members if task in one.accuracy}
        marks = [mark for mark in self.marks if mark.id in able]
        return replace(self, marks=marks, links=())

    def extent(self) -> NDArray[np.float64]:
        """All positions that the map must show. A range that would dwarf the rest is not one."""
        positions = [mark.position for mark in self.marks if mark.position]
        positions += [site[:2] for site in self._sites()]
        positions += [one[:2] for one in self._circles().values()]
        borders = [ring for kind, ring in self._outlines() if kind != "range"]
        known = np.concatenate([np.reshape(positions, (-1, 2)), *borders])
        if not len(known):
            return known
        most = _View(known, _LARGE, self.geographic).pixel * _LARGE.imag / 2
        return np.concatenate([known, *(ring for _, ring in self._outlines(most))])

    def map(
        self, title: str, extent: NDArray[np.float64], tasks: Sequence[str], size: complex
    ) -> Map:
        """The picture of an `extent`, with the sites' values for some `tasks`."""
        view, marks = _View(extent, size, self.geographic), self.marks
        places = {at: view.points(m.position)[0] for at, m in enumerate(marks) if m.position}
        seen = {at: place for at, place in places.items() if view.holds(place)}
        radius = _radius(len(seen), size)
        dots = {at: Dot(marks[at], place, place) for at, place in places.items()}
        moved = spread(np.array([*seen.values()], complex), 2.4 * radius, size)
        dots |= {at: dots[at]._replace(at=point) for at, point in zip(seen, moved, strict=True)}
        centres = view.points([*{one[:2] for one in self._circles().values()}])
        sites = view.points([site[:2] for site in self._sites()])
        return Map(
            title,
            size,
            dots=[dots[at] for at in seen],
            lines=[(dots[a], dots[b]) for a, b in self.links if a in dots and b in dots],
            radius=radius,
            outlines=[(kind, _path(view.points(ring))) for kind, ring in self._outlines()],
            sites={
                level: np.unique(sites[which & view.holds(sites)].round())
                for level, which in self._levels(tasks)
                if which.any()
            },
            site_radius=_site_radius(sites[view.holds(sites)]),
            centres=list(centres),
            names=_placed(self._names(view), view, np.concatenate([moved, centres]), radius),
            pixel=view.pixel,
            scale=view.scale(),
            up=view.up(),
        )

    def _sites(self) -> Sequence[Site]:
        given = [one for one in self.result.query.sites if isinstance(one, Site)]
        return self.result.coverage.sites if self.result.coverage else given

    def _circles(self) -> dict[str, tuple[float, float, float]]:
        query = self.result.query
        return {kind: one for kind, one in (("near", query.near), ("area", query.area)) if one}

    def _outlines(self, most: float = np.inf) -> Iterator[tuple[str, NDArray[np.float64]]]:
        """Each ring of positions, with ranges up to the `most`."""
        circles = [(kind, one[:2], one[2]) for kind, one in self._circles().items()]
        circles += [
            ("range", mark.position, mark.range)
            for mark in self.marks
            if mark.position and mark.range and mark.range <= most
        ]
        turn = np.linspace(0, 2 * pi, 121)
        for kind, centre, far in circles:
            if not self.geographic:
                yield kind, centre + far * np.column_stack([np.cos(turn), np.sin(turn)])
            elif far < pi / 2 * EARTH_KM:  # One beyond a hemisphere has no place on a flat map.
                yield kind, circle(centre, far)
        for polygon in (one for one in self.result.query.sites if isinstance(one, Polygon)):
            for ring in map(np.array, polygon.rings):
                # A side that is straight in degrees is a curve here.
                steps = np.arange(len(ring) - 0.999, step=1 if len(ring) > 100 else 1 / 8)
                sides = [np.interp(steps, range(len(ring)), axis) for axis in ring.T]
                yield "area", np.column_stack(sides[:: -1 if self.geographic else 1])

    def _levels(self, tasks: Sequence[str]) -> Iterator[tuple[str, NDArray[np.bool_]]]:
        """Which sites have each level, by their mean value over some tasks."""
        if not ((coverage := self.result.coverage) and coverage.sites):
            yield "unwatched", np.ones(len(self._sites()), bool)
            return
        wanted = set(tasks)
        own = [one.value for one in coverage.demands if one.task in wanted]
        values = np.reshape(own, (len(tasks), -1))
        levels = np.digitize(values.mean(axis=0), value_levels(self.result))
        served = np.count_nonzero(values, axis=0)
        for level in range(len(_LEVELS) + 1):
            yield str(level), (served == len(tasks)) & (levels == level)
        yield "partly", (served > 0) & (served < len(tasks))
        yield "unwatched", served == 0

    def _names(self, view: _View) -> list[tuple[str, complex, bool]]:
        """The heaviest sites that have names, and then the largest towns."""
        given = [one for one in self.result.query.sites if isinstance(one, Site) and one.name]
        given.sort(key=lambda site: -site.weight)
        towns = towns_around(view.centre, view.reach(), 2000) if view.geographic else []
        texts = [(str(site.name), False) for site in given] + [(one.name, True) for one in towns]
        points = view.points([*(site[:2] for site in given), *(one.position for one in towns)])
        shown = zip(texts, points, view.holds(points), strict=True)
        return [(text, point, is_town) for (text, is_town), point, held in shown if held]


def _diagram(marks: Sequence[Mark], links: Sequence[tuple[int, int]], size: complex) -> Map:
    points, _ = lay_out([None] * len(marks), links, geographic=False)
    positions = np.column_stack([points.real, -points.imag])
    size = complex(size.real, min(size.imag, 120 + 50 * len(marks)))
    radius = _radius(len(marks), size)
    points = spread(_View(positions, size, False).points(positions), 2.4 * radius, size)
    dots = [Dot(mark, point, point) for mark, point in zip(marks, points, strict=True)]
    lines = [(dots[a], dots[b]) for a, b in links]
    return Map("Their links, not to scale", size, dots, lines, radius)


def _middle(positions: NDArray[np.float64]) -> Position:
    """The place on the globe that lies above the mean of some others."""
    north, east = np.radians(positions).T
    across, up = (np.cos(north) * np.exp(1j * east)).mean(), np.sin(north).mean()
    return float(np.degrees(np.arctan2(up, abs(across)))), float(np.angle(across, deg=True))


def _radius(marks: int, size: complex) -> float:
    """Many marks are smaller, but stay legible for as long as there is room for that."""
    room = sqrt(size.real * size.imag / (marks or 1))
    return min(11 if size == _LARGE else 9, max(room / 15, 7.5), room / 5)


def _site_radius(points: Points) -> float:
    """As large as the usual distance between two sites allows."""
    from scipy.spatial import KDTree

    if len(points := np.unique(points)) < 2:
        return 4.5
    flat = np.column_stack([points.real, points.imag])
    return float(np.clip(0.3 * np.median(KDTree(flat).query(flat, k=[2])[0]), 1.6, 4.5))


def _path(points: Points) -> str:
    return "M" + "L".join(f"{one.real:.1f} {one.imag:.1f}" for one in points) + "Z"


def _placed(
    wanted: Iterable[tuple[str, complex, bool]], view: _View, marks: Points, radius: float
) -> list[Name]:
    """Each name in turn goes on the first side of its place where it hides nothing."""
    width, height = view.size.real, view.size.imag
    taken = [(point, (radius + 2) * (1 + 1j)) for point in marks]
    # The scale and the arrow.
    taken += [(complex(0, height), complex(width / 5 + 20, 34)), (width, complex(34, 46))]
    names: dict[str, Name] = {}
    written: list[tuple[complex, complex]] = []
    for text, place, is_town in wanted:
        if len(names) >= width * height / _PIXELS_A_NAME:
            break
        if text in names or any(abs(place - one.place) < 45 for one in names.values()):
            continue
        if _hides(place, 3 + 3j, written):
            continue
        half = complex(cell_len(text) * _LETTER.real, _LETTER.imag) / 2
        for gap, (side, anchor) in product((5, radius + 6), _SIDES.items()):
            at = place + gap * side + complex(side.real * half.real, side.imag * half.imag)
            if view.holds(np.array(at), half) and not _hides(at, half, taken + written):
                names[text] = Name(text, anchor, at - side.real * half.real, place, is_town)
                written += [(at, half + 3 + 2j), (place, 3 + 3j)]
                break
    return list(names.values())


def _hides(middle: complex, half: complex, boxes: Iterable[tuple[complex, complex]]) -> bool:
    """Whether a box overlaps one of some others. Each is its middle and half of its size."""
    offsets = ((middle - other, half + room) for other, room in boxes)
    return any(abs(off.real) < both.real and abs(off.imag) < both.imag for off, both in offsets)
