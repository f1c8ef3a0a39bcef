"""Where objects go in a picture: at their positions, or by their links where they have none.

A point is a complex number, whose real part runs to the right and whose imaginary part runs down.
"""

from collections.abc import Sequence
from math import ceil, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from pyproj import Geod
from scipy.sparse import csgraph, csr_array

from toss_neo.positions import EARTH_KM, Position

Points = NDArray[np.complex128]

_GLOBE = Geod(a=EARTH_KM, b=EARTH_KM)
_MERCATOR_LIMIT = 85.05
_MOST_REFINED = 1_200  # Refining a layout takes time and memory by the square of this.
_PIVOTS = 40


class Layout(NamedTuple):
    """A point for each object, and whether that is its true position."""

    points: Points
    placed: NDArray[np.bool_]


def lay_out(
    positions: Sequence[Position | None], links: Sequence[tuple[int, int]], *, geographic: bool
) -> Layout:
    """Degrees are drawn as web maps draw them, by Mercator's projection, and x and y as they are.

    Positions are ignored if they are all the same, or if under a quarter of the objects have one.
    """
    count = len(positions)
    ends = np.array(links, dtype=np.int32).reshape(-1, 2).T
    one_way = csr_array((np.ones(len(links)), (ends[0], ends[1])), shape=(count, count))
    adjacency = one_way + one_way.T
    known = [position for position in positions if position]
    if len(set(known)) < 2 or 4 * len(known) < count:
        return Layout(_by_links(adjacency), np.zeros(count, dtype=bool))
    placed = np.array([position is not None for position in positions])
    points = np.zeros(count, dtype=complex)
    points[placed] = _projected(np.array(known, dtype=float), geographic)
    return Layout(_completed(points, placed, adjacency), placed)


def circle(centre: Position, km: float, corners: int = 120) -> NDArray[np.float64]:
    """The latitude and longitude of each corner of a circle on the globe, and the first again."""
    bearings = np.linspace(0, 360, corners + 1)
    north, east, far = (np.full(len(bearings), float(one)) for one in (*centre, km))
    east, north, _ = _GLOBE.fwd(east, north, bearings, far)
    return np.column_stack([north, east])


def from_centre(centre: Position, positions: NDArray[np.float64]) -> Points:
    """Each position on the globe as a point at its true distance in km and its true bearing."""
    # Lists, since pyproj takes an array of one number for that number.
    north, east = ([one] * len(positions) for one in centre)
    latitudes, longitudes = positions.T.tolist()
    bearings, _, far = _GLOBE.inv(east, north, longitudes, latitudes)
    points: Points = -1j * np.array(far) * np.exp(1j * np.radians(bearings))
    return points


def spread(points: Points, gap: float, size: complex) -> Points:
    """Move apart the points that are closer than a `gap`, within a picture of a `size`."""
    points = points.copy()
    points += 0.01 * np.exp(2.4j * np.arange(len(points)))
    for _ in range(50):
        away = points[:, None] - points
        distance = np.abs(away) + 1e-9
        push = (away / distance * np.maximum(gap - distance, 0) / 2).sum(axis=1)
        if np.abs(push).max(initial=0) < 0.1:
            break
        moved, edge = points + push, 0.7 * gap
        points.real = moved.real.clip(edge, size.real - edge)
        points.imag = moved.imag.clip(edge, size.imag - edge)
    return points


def _projected(known: NDArray[np.float64], geographic: bool) -> Points:
    across, up = known.T
    if geographic:
        north = np.radians(across.clip(-_MERCATOR_LIMIT, _MERCATOR_LIMIT))
        across, up = (up + 180) % 360 - 180, np.degrees(np.arcsinh(np.tan(north)))
        if np.ptp(across % 360) < np.ptp(across) - 1e-6:  # It lies across the date line.
            across %= 360
    points: Points = across - 1j * up
    return points


def _completed(points: Points, placed: NDArray[np.bool_], adjacency: Any) -> Points:
    """An object with no position goes beside its neighbours or, with none, in rows underneath."""
    left, right = np.percentile(points[placed].real, [2, 98])
    top, bottom = np.percentile(points[placed].imag, [2, 98])
    span = max(right - left, bottom - top) or np.abs(points[placed] - points[placed][0]).max()
    aside = span / 80 * np.exp(2.4j * np.arange(len(points)))
    done = placed.copy()
    while (ring := ~done & (adjacency @ done.astype(float) > 0)).any():
        for one in np.flatnonzero(ring):
            others = adjacency.indices[adjacency.indptr[one] : adjacency.indptr[one + 1]]
            near = points[others[done[others]]]
            # With a mean, one neighbour whose position is wrong would drag it off the map.
            points[one] = complex(np.median(near.real), np.median(near.imag)) + aside[one]
        done |= ring
    row, column = np.divmod(np.arange((~done).sum()), 40)
    points[~done] = left + 1j * bottom + span / 40 * (column + 1j * (row + 3))
    return points


def _by_links(adjacency: Any) -> Points:
    """Lay out each connected part, and set the parts in rows, the largest first."""
    points = np.zeros(adjacency.shape[0], dtype=complex)
    if not len(points):
        return points
    count, labels = csgraph.connected_components(adjacency, directed=False)
    parts = sorted((np.flatnonzero(labels == one) for one in range(count)), key=len, reverse=True)
    shapes = [_by_distance(adjacency[part][:, part]) for part in parts]
    sizes = [(np.ptp(shape.real) + 1, np.ptp(shape.imag) + 1) for shape in shapes]
    room = max(sizes[0][0], ceil(sqrt(1.4 * sum(width * height for width, height in sizes))))
    x = y = next_y = 0.0
    for part, shape, (width, height) in zip(parts, shapes, sizes, strict=True):
        if x + width > room:
            x, y = 0.0, next_y
        points[part] = shape + complex(x - shape.real.min(), y - shape.imag.min())
        x, next_y = x + width, max(next_y, y + height)
    return points


def _by_distance(adjacency: Any) -> Points:
    """Points about as far apart as their objects are in hops.

    It starts from Brandes and Pich's pivot MDS, and refines that by stress majorization. Springs,
    as NetworkX has them, leave the leaves of a mesh's hubs in heaps.
    """
    count = adjacency.shape[0]
    if count < 3:
        return np.arange(count, dtype=complex)
    random = np.random.default_rng(0)
    pivots = random.permutation(count)[:_PIVOTS]
    squares = csgraph.shortest_path(adjacency, unweighted=True, indices=pivots).T ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    axes = np.linalg.svd(centred, full_matrices=False)[0][:, :2] * sqrt(count)
    points: Points = (axes + random.normal(0, 0.05, axes.shape)) @ np.array([1, 1j])
    if count > _MOST_REFINED:
        return points
    hops = csgraph.shortest_path(adjacency, unweighted=True).astype(np.float32)
    np.fill_diagonal(hops, np.inf)
    weights, pulls = hops**-2, 1 / hops
    total, now = weights.sum(axis=1), points.astype(np.complex64)
    for _ in range(40 if count > 300 else 120):
        push = pulls / np.maximum(np.abs(now[:, None] - now), 1e-3)
        best = ((weights - push) @ now + push.sum(axis=1) * now) / total
        now += 0.9 * (best - now)  # All move at once, so a full step could swing for ever.
    return now.astype(complex)
