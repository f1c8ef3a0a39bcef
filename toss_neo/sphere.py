"""Positions on the globe as points in space, where distances are straight and quick to compare."""

from math import inf, pi, sin

import numpy as np
from numpy.typing import NDArray

from toss_neo.positions import EARTH_KM


def in_space(positions: NDArray[np.float64]) -> NDArray[np.float64]:
    """A point, in km from the centre, for each row of latitude and longitude."""
    north, east = np.radians(positions).T
    ring = np.cos(north)
    points: NDArray[np.float64]
    points = np.column_stack([ring * np.cos(east), ring * np.sin(east), np.sin(north)])
    return EARTH_KM * points


def chord(km: float) -> float:
    """The straight distance for one along a great circle. It grows with it, so keeps its order."""
    return 2 * EARTH_KM * sin(km / EARTH_KM / 2) if km <= pi * EARTH_KM else inf
