"""Read where the objects are, as points among which a straight line measures distance."""

import math
from typing import NamedTuple

import numpy as np

from toss_neo.errors import InputError
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes
from toss_neo.importers.sheets.columns import find_column, need_columns
from toss_neo.importers.sheets.findings import Findings, listed, shown
from toss_neo.importers.sheets.numbers import Floats, read_numbers
from toss_neo.importers.sheets.sheet import Sheet

EARTH_RADIUS_KM = 6371.0088

_GLOBE, _PLANE = ["latitude", "longitude"], ["x", "y"]
# Longitudes also come as 0 to 360. On the plane, a squared distance must not overflow.
_RANGES = {"latitude": (-90, 90), "longitude": (-180, 360), "x": (-1e99, 1e99), "y": (-1e99, 1e99)}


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
        return 2 * EARTH_RADIUS_KM * math.sin(min(distance / EARTH_RADIUS_KM, math.pi) / 2)


def read_positions(sheet: Sheet, codes: Codes, options: Options, findings: Findings) -> Positions:
    """The positions in the objects table, whose rows have these `codes`."""
    roles = _axes(sheet, options)
    first, second = (
        _coordinates(sheet, heading, role, findings)
        for role, heading in zip(roles, need_columns(sheet, roles, options), strict=True)
    )
    placed = ~(np.isnan(first) | np.isnan(second))
    findings.count("objects with no position left unlinked", (~placed).sum())
    if roles == _PLANE:
        return Positions(codes[placed], np.column_stack([first, second])[placed], on_globe=False)
    north, east = np.radians(first[placed]), np.radians(second[placed])
    unit = [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    return Positions(codes[placed], EARTH_RADIUS_KM * np.column_stack(unit), on_globe=True)


def _axes(sheet: Sheet, options: Options) -> list[str]:
    for roles in (_GLOBE, _PLANE):
        if options.columns.keys() & roles:
            return roles
    for roles in (_GLOBE, _PLANE):
        if any(find_column(sheet, role, options) for role in roles):
            return roles
    raise InputError(
        f"{sheet.name} has no positions among {listed(sheet.headings)}. Name or number them with "
        "--column latitude=NAME --column longitude=NAME, or --column x=NAME --column y=NAME."
    )


def _coordinates(sheet: Sheet, heading: str, role: str, findings: Findings) -> Floats:
    values = read_numbers(sheet, heading, f"the {role}", findings)
    low, high = _RANGES[role]
    outside = (values < low) | (values > high)
    findings.fault(
        sheet, outside, lambda row: f"the {role} {shown(values[row])} is outside {low} to {high}"
    )
    return values
