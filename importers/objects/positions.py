"""Where the objects are: the columns that say so, and the points that distances are between."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.numbers import read_numbers
from toss_neo.importers.findings import Findings, and_more, listed, shown
from toss_neo.importers.link_rules import ByPosition
from toss_neo.importers.options import Options
from toss_neo.importers.roles import find_column, given_columns, need_columns
from toss_neo.importers.sheet import Codes, Floats, Mask, Sheet
from toss_neo.importers.vocabulary import POSITION_ROLES, ROLES, best_matches
from toss_neo.positions import EARTH_KM

GLOBE, PLANE = ["latitude", "longitude"], ["x", "y"]
_STORED_AS = {
    "latitude": ["latitude", "lat"],
    "longitude": ["longitude", "lon", "lng", "long"],
    "x": ["x"],
    "y": ["y"],
}
# Longitudes also come as 0 to 360. On the plane, a squared distance must not overflow.
_RANGES = {"latitude": (-90, 90), "longitude": (-180, 360), "x": (-1e99, 1e99), "y": (-1e99, 1e99)}
_PLACES = [{"pos", "position", "location", "coordinates", "coords", "latlng", "latlon", "lonlat"}]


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


def decide_position(sheet: Sheet, options: Options, findings: Findings) -> None:
    """Decide which columns hold the position. Unless a rule or a flag needs one, it may be none."""
    is_needed, trial = isinstance(options.links, ByPosition), Findings(quiet=True)
    try:
        roles = _axes(sheet, options)
        headings = dict(zip(roles, need_columns(sheet, roles, options), strict=True))
        first, second = (_coordinates(sheet, headings[role], role, trial) for role in roles)
        if not (
            is_needed
            or given_columns(sheet, roles[0], options)
            or given_columns(sheet, roles[1], options)
        ):
            trial.check()
    except InputError:
        if is_needed:
            raise
        return
    findings.roles(sheet, "", **dict.fromkeys(POSITION_ROLES) | headings)
    is_guess = roles == PLANE and not options.columns.keys() & PLANE
    if is_needed and is_guess and _look_like_degrees(first, second):
        x, y = headings.values()
        findings.doubt(
            sheet,
            f"{sheet.name}: {shown(x)} and {shown(y)} look like degrees, but distances were "
            f"measured in their own unit and not in km. If they are degrees, use --column "
            f"longitude={x} --column latitude={y}. If not, use --column x={x} --column y={y}.",
        )


def read_coordinates(
    sheet: Sheet, codes: Codes, options: Options, findings: Findings
) -> Coordinates | None:
    """The positions, if the reading has any, of the objects whose rows have these `codes`."""
    roles = GLOBE if sheet.reading.heading("latitude") else PLANE
    if len(headings := sheet.reading.headings(*roles)) != 2:
        return None
    first, second = (_coordinates(sheet, headings[at], roles[at], findings) for at in (0, 1))
    found = Coordinates(codes, first, second, roles == GLOBE)
    lost = found.lacking_fix() & (not options.keep_zero)
    if isinstance(options.links, ByPosition):
        unplaced = np.isnan(first) | np.isnan(second) | lost
        findings.count("objects with no position left unlinked", unplaced.sum(), sheet)
    if lost.any():
        findings.warn(
            f"{sheet.place(int(lost.argmax()))}: a position at 0,0 was taken for a device with no "
            f"GPS fix, and left out{and_more(lost.sum())}. If it is real, use --keep-zero."
        )
    return found


def _look_like_degrees(x: Floats, y: Floats) -> bool:
    """Fractions that fit on the globe, in a patch far from 0,0. A floor plan starts at a corner."""
    points = np.column_stack([x, y])
    points = points[~np.isnan(points).any(axis=1)]
    if len(points) < 2 or not (points * 2 % 1).any():
        return False
    reach, (low, high) = np.abs(points).max(axis=0), (points.min(axis=0), points.max(axis=0))
    gap = np.linalg.norm(np.clip(0, low, high))
    return bool(reach.max() <= 180 and reach.min() <= 90 and gap > max(5, (high - low).max() / 2))


def _axes(sheet: Sheet, options: Options) -> list[str]:
    for roles in (GLOBE, PLANE):
        if options.columns.keys() & roles:
            return roles
    for roles in (GLOBE, PLANE):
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


def with_coordinates(sheet: Sheet, options: Options, findings: Findings) -> Sheet:
    """Add a column for each item of a list that `--column` names."""
    if not sheet.typed:
        return sheet
    added = {}
    for axis in POSITION_ROLES:
        heading, _, place = str(
            options.columns.get(axis) or sheet.reading.heading(axis)
        ).rpartition(".")
        if heading in sheet.headings and place in ("1", "2", "3"):
            items = [_item(value, int(place)) for value in sheet.cells[heading]]
            added[f"{heading}.{place}"] = pd.Series(items, sheet.cells.index, dtype=object).array
    if not added and not any(best_matches(sheet.headings, ROLES[axis]) for axis in POSITION_ROLES):
        for heading in best_matches(sheet.headings, _PLACES):
            if any(_item(value, 2) is not None for value in sheet.cells[heading].head(100)):
                say = (
                    findings.warn
                    if isinstance(options.links, ByPosition)
                    else lambda text: findings.guess(sheet, text)
                )
                say(
                    f"The list {shown(heading)} may be a position. To use it, give its order, as "
                    f"in --column longitude={heading}.1 --column latitude={heading}.2."
                )
    return replace(sheet, cells=sheet.cells.assign(**added)) if added else sheet


def _item(value: object, place: int) -> object:
    items = value.tolist() if isinstance(value, np.ndarray) else value
    return items[place - 1] if isinstance(items, list | tuple) and len(items) >= place else None
