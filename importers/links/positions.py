"""Where the objects are, as points among which a straight line measures distance."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
import pandas as pd

from toss_neo.importers.sheets.cells import Codes
from toss_neo.importers.sheets.findings import Mask
from toss_neo.importers.sheets.numbers import Floats
from toss_neo.positions import EARTH_KM

GLOBE, PLANE = ["latitude", "longitude"], ["x", "y"]
_STORED_AS = {
    "latitude": ["latitude", "lat"],
    "longitude": ["longitude", "lon", "lng", "long"],
    "x": ["x"],
    "y": ["y"],
}


class Positions(NamedTuple):
    """The objects that have a position, and a point for each."""

    codes: Codes
    points: Floats
    on_globe: bool

    def straight(self, distance: float) -> float:
        """How far apart two points are when their objects are `distance` apart.

        On the globe this is the chord, which grows with the great circle and so keeps its order.
        """
        if not self.on_globe:
            return distance
        return 2 * EARTH_KM * math.sin(min(distance / EARTH_KM, math.pi) / 2)


class Coordinates(NamedTuple):
    """The two numbers of each object's position, with NaN where it has none."""

    codes: Codes
    first: Floats
    second: Floats
    on_globe: bool

    @property
    def roles(self) -> list[str]:
        """What the two numbers are."""
        return GLOBE if self.on_globe else PLANE

    def lacking_fix(self) -> Mask:
        """The objects at or beside 0,0, where a GPS receiver with no fix says that it is.

        They are believed if other objects are near, or if they are spread out and alone.
        """
        off = np.maximum(np.abs(self.first), np.abs(self.second))
        # Firmware that blurs a position adds one small number to both coordinates.
        there: Mask = (off < 0.005) | ((self.first == self.second) & (off < 0.25))
        others = off[~there & ~np.isnan(off)]
        is_real = others.min() < 3 if len(others) else off[there].any()
        return there & (self.on_globe and not is_real)

    def positions(self, *, keep_zero: bool) -> Positions:
        """The objects that have a position."""
        placed = ~(np.isnan(self.first) | np.isnan(self.second))
        if not keep_zero:
            placed &= ~self.lacking_fix()
        first, second = self.first[placed], self.second[placed]
        if not self.on_globe:
            return Positions(self.codes[placed], np.column_stack([first, second]), on_globe=False)
        north, east = np.radians(first), np.radians(second)
        unit = [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
        return Positions(self.codes[placed], EARTH_KM * np.column_stack(unit), on_globe=True)


def with_position(objects: pd.DataFrame, found: Coordinates) -> pd.DataFrame:
    """The objects, with their position under names that a search knows, if it is not yet."""
    for role, values in zip(found.roles, (found.first, found.second), strict=True):
        column = np.full(len(objects), np.nan)
        column[found.codes] = values
        names = position_names(objects.columns, role)
        if names and objects[names[0]].dtype.kind in "if":
            stored = objects[names[0]].to_numpy(float, na_value=np.nan)
            if np.allclose(stored, column, rtol=0, atol=1e-9, equal_nan=True):
                continue
            objects = objects.rename(columns={role: f"other_{role}"})
        objects = objects.assign(**{role: column})
    return objects


def without_lost_fixes(objects: pd.DataFrame, found: Coordinates) -> pd.DataFrame:
    """The objects, with no position where a GPS receiver had none to report."""
    lost = np.isin(np.arange(len(objects)), found.codes[found.lacking_fix()])
    if not lost.any():
        return objects
    names = [name for role in GLOBE for name in position_names(objects.columns, role)]
    return objects.assign(**{name: objects[name].mask(lost) for name in names})


def position_names(names: Iterable[str], role: str) -> list[str]:
    """Those of the properties `names` that a search takes for this coordinate, the surest first."""
    names = sorted(names, reverse=True)
    return [name for word in _STORED_AS[role] for name in names if name.lower() == word]
