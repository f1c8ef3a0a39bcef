"""Distances among many positions at once. On the globe they are compared as chords."""

from collections.abc import Mapping, Sequence

import numpy as np

from toss_neo import sphere
from toss_neo.clock import Clock
from toss_neo.errors import InputError
from toss_neo.limits import MAX_SERVED
from toss_neo.positions import Axes, Position
from toss_neo.query.sites import Site
from toss_neo.solvers.arrays import Floats
from toss_neo.solvers.model.candidates import SitesInRange


def points_of(axes: Axes, positions: Sequence[Sequence[float]]) -> Floats:
    """Each position in the plane or, on the globe, in space."""
    places = np.array(positions, float).reshape(-1, 2)
    return sphere.in_space(places) if axes.geographic else places


def gaps(point: Floats, others: Floats) -> Floats:
    """The straight distances from one point to others."""
    sides = others - point
    lengths: Floats = np.sqrt(np.einsum("ij,ij->i", sides, sides))
    return lengths


def chord(axes: Axes, distance: float) -> float:
    """The straight distance between two points that are this far apart."""
    return sphere.chord(distance) if axes.geographic else distance


def sites_in_range(
    axes: Axes,
    sites: Sequence[Site],
    sensors: Mapping[int, tuple[Position, float, int]],
    clock: Clock,
) -> SitesInRange:
    """The sites around each node, given its position, its range and how many tasks it serves."""
    points = points_of(axes, [site[:2] for site in sites])
    own = points_of(axes, [position for position, _, _ in sensors.values()])
    of_node, served = {}, 0
    for (node, (position, far, tasks)), point in zip(sensors.items(), own, strict=True):
        clock.check()
        farthest = chord(axes, far + axes.slack(position, abs(far))) if far >= 0 else -1
        of_node[node] = np.flatnonzero(gaps(point, points) <= farthest)
        if (served := served + tasks * len(of_node[node])) > MAX_SERVED:
            raise InputError(
                f"The candidates have more than {MAX_SERVED:,} demands in range, counted for each. "
                "Use fewer sites, a shorter --range, or a filter such as --near."
            )
    return SitesInRange(np.array([site.weight for site in sites], float), of_node)
