"""Where the objects are: the columns that say so, and the points that distances are between."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from toss_neo import sphere
from toss_neo.errors import InputError
from toss_neo.importers.cells.geometry import OF_A_SHAPE, WKT, in_degrees, middle, wkt_parts
from toss_neo.importers.cells.missing import says_nothing
from toss_neo.importers.cells.numbers import read_numbers
from toss_neo.importers.findings import ColumnError, Findings, and_more, listed, shown
from toss_neo.importers.link_rules import ByPosition
from toss_neo.importers.options import Options
from toss_neo.importers.roles import (
    find_column,
    find_columns,
    first_values,
    given_columns,
    need_columns,
)
from toss_neo.importers.sheet import Codes, Floats, Mask, Sheet, as_text, rows_where
from toss_neo.importers.vocabulary import POSITION_ROLES, ROLES, best_matches
from toss_neo.positions import POSITION_NAMES
from toss_neo.text.degrees import read_degrees

GLOBE, PLANE = ["latitude", "longitude"], ["x", "y"]
SITE_COLUMNS = (
    "Sites have columns called latitude and longitude, as in 38.5 and -121.5, or x and y."
)
_STORED_AS = {names[0]: names for axes in POSITION_NAMES for names in axes}
# Longitudes also come as 0 to 360. On the plane, a squared distance must not overflow.
_RANGES = {"latitude": (-90, 90), "longitude": (-180, 360), "x": (-1e99, 1e99), "y": (-1e99, 1e99)}
_PLACES = [{"pos", "position", "location", "coordinates", "coords", "latlng", "latlon", "lonlat"}]
_PAIR = re.compile(r"[(\[]?-?\d+\.\d+, ?-?\d+\.\d+[)\]]?")
_HEMISPHERES = {"latitude": "NS", "longitude": "EW"}
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+")
_COMPASS = {"n", "s", "e", "w", "north", "south", "east", "west"}


class Positions(NamedTuple):
    """The objects that have a position, and a point for each."""

    codes: Codes
    points: Floats
    on_globe: bool

    def straight(self, distance: float) -> float:
        """How far apart two points are when their objects are `distance` apart."""
        return sphere.chord(distance) if self.on_globe else distance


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
        pairs = np.column_stack([self.first[placed], self.second[placed]])
        points = sphere.in_space(pairs) if self.on_globe else pairs
        return Positions(self.codes[placed], points, self.on_globe)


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


def decide_position(sheet: Sheet, options: Options, findings: Findings, *, is_needed: bool) -> None:
    """Decide which columns hold the position. Unless it is needed or named, it may be none."""
    is_needed, trial = is_needed or bool(options.crs), Findings(quiet=True)
    try:
        headings = _axes(sheet, options)
        first, second = (_coordinates(sheet, name, role, trial) for role, name in headings.items())
        if not (is_needed or any(given_columns(sheet, role, options) for role in headings)):
            trial.check()
    except InputError:
        if is_needed:
            raise
        return
    findings.roles(sheet, "", **dict.fromkeys(POSITION_ROLES) | headings)
    if "latitude" in headings and not sheet.reading.is_fixed:
        _decide_hemispheres(sheet, headings, findings)
    is_guess = "x" in headings and not (options.columns.keys() & PLANE or options.crs)
    if is_needed and is_guess and _look_like_degrees(first, second):
        x, y = headings.values()
        findings.doubt(
            sheet,
            f"{sheet.name}: {shown(x)} and {shown(y)} look like degrees, but distances were "
            f"measured in their own unit and not in km. If they are degrees, use --column "
            f"longitude={x} --column latitude={y}. If not, use --column x={x} --column y={y}.",
        )


def _decide_hemispheres(sheet: Sheet, headings: dict[str, str], findings: Findings) -> None:
    """By a heading such as `Longitude (W)`, or by a column of N and S after the latitude."""
    letters = []
    for role, name in headings.items():
        label, (_, side) = f"{name} {sheet.reading.units.get(name, '')}", [*_HEMISPHERES[role]]
        said = {word.lower() for word in _WORD.findall(label)}
        # `(N/S)`, `(d m s)` and `(W is negative)` say something else.
        is_other = said & {"n", "e", "north", "east", "m", "neg", "negative", "minus"}
        if any(word[0].upper() == side for word in said & _COMPASS) and not is_other:
            sheet.reading.column(name).hemisphere = side
            findings.guess(sheet, f"{shown(name)} counts to the {side}, which is negative.")
        after = sheet.headings[sheet.headings.index(name) + 1 :][:1]
        letters += [n for n in after if set() < {*first_values(sheet, n)} <= {*_HEMISPHERES[role]}]
    letters = find_columns(sheet, "hemisphere", findings.options, letters)
    findings.roles(sheet, "its letters", hemisphere=letters)


def read_coordinates(
    sheet: Sheet, codes: Codes, options: Options, findings: Findings
) -> Coordinates | None:
    """The positions, if the reading has any, of the objects whose rows have these `codes`."""
    roles = GLOBE if sheet.reading.heading("latitude") else PLANE
    if len(headings := sheet.reading.headings(*roles)) != 2:
        return None
    first, second = (_coordinates(sheet, headings[at], roles[at], findings) for at in (0, 1))
    if options.crs:
        east, north = (first, second) if roles == PLANE else (second, first)
        east, north = in_degrees(options.crs, east, north)
        lost = np.isinf(east) | (np.abs(north) > 90)
        findings.fault(sheet, lost, lambda _: f"the position lies outside --crs {options.crs}")
        first, second, roles = north, east, GLOBE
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


def _axes(sheet: Sheet, options: Options) -> dict[str, str]:
    """The headings of the two coordinates, by their roles."""
    orders = [GLOBE, PLANE][:: -1 if options.crs else 1]
    named = [roles for roles in orders if options.columns.keys() & roles]
    for roles in [] if named or sheet.reading.is_fixed else orders:
        if OF_A_SHAPE + roles[0] in sheet.cells:
            return {role: OF_A_SHAPE + role for role in roles}
    for roles in named or orders:
        found = [find_column(sheet, role, options) for role in roles]
        if roles == GLOBE and not (named or all(found) or sheet.reading.is_fixed):
            north, east = (_with_word(sheet.headings, role) for role in GLOBE)
            if len(shared := north.keys() & east.keys()) == 1:
                return {"latitude": north[rest := shared.pop()], "longitude": east[rest]}
        if named or any(found):
            return dict(zip(roles, need_columns(sheet, roles, options), strict=True))
    raise ColumnError(
        f"{sheet.name} has no positions among {listed(sheet.headings)}.",
        "Name or number them with --column latitude=NAME --column longitude=NAME, or --column "
        "x=NAME --column y=NAME.",
    )


def _with_word(headings: list[str], role: str) -> dict[tuple[str, ...], str]:
    """The headings such as `stop_lat` or `decimalLatitude`, by the rest of their words."""
    known, found = set().union(*ROLES[role]), {}
    for heading in headings:
        if known.intersection(words := [word.lower() for word in _WORD.findall(heading)]):
            found[tuple(word for word in words if word not in known | _COMPASS)] = heading
    return found


def _coordinates(sheet: Sheet, heading: str, role: str, findings: Findings) -> Floats:
    def parse(text: str) -> float | None:
        return None if says_nothing(text) else read_degrees(text, _HEMISPHERES[role])

    trial = findings if role in PLANE else Findings(quiet=True)
    values = read_numbers(sheet, heading, f"the {role}", trial)
    if role in GLOBE and trial.faults:
        spelt = sheet.cells[heading].astype(object).where(np.isnan(values))
        spelt = findings.parsed(sheet, spelt, parse, f"is not a {role}")
        values = np.where(np.isnan(values), spelt.to_numpy(float, na_value=np.nan), values)
    if sheet.reading.column(heading).hemisphere in ("S", "W") and (values > 0).any():
        values = -values
    for name in sheet.reading.headings("hemisphere") if role in GLOBE else ():
        turned = rows_where(sheet.cells[name], lambda text: text.strip() == _HEMISPHERES[role][1])
        values = np.where(turned, -np.abs(values), values)
    low, high = _RANGES["x" if findings.options.crs else role]
    outside = (values < low) | (values > high)
    fix = "If that stands for no position, use --missing. If the axes are swapped, use --column."
    fix = SITE_COLUMNS if findings.for_sites else fix
    cause = f"is outside {low} to {high}"
    findings.fault(sheet, outside, lambda row: f"the {role} {shown(values[row])} {cause}", fix)
    return values


def with_coordinates(sheet: Sheet, options: Options, findings: Findings) -> Sheet:
    """Add columns for a shape in well-known text, and for each item of a list that is named."""
    added: dict[str, Any] = {}
    has_own = any(best_matches(sheet.headings, ROLES[axis]) for axis in POSITION_ROLES)
    for heading in [] if has_own or sheet.exact else sheet.headings:
        if any(WKT.match(as_text(cell)) for cell in sheet.cells[heading].head(20)):
            added = _middles(sheet, heading, options)
            findings.guess(sheet, f"The position is the middle of the shape in {shown(heading)}.")
            break
    for axis in POSITION_ROLES:
        named = options.columns.get(axis) or sheet.reading.heading(axis)
        heading, _, place = str(named).rpartition(".")
        if heading in sheet.headings and place in ("1", "2", "3"):
            items = [_item(value, int(place)) for value in sheet.cells[heading]]
            added[f"{heading}.{place}"] = pd.Series(items, sheet.cells.index, dtype=object).array
    for heading in [] if added or has_own else best_matches(sheet.headings, _PLACES):
        if any(_item(value, 2) is not None for value in sheet.cells[heading].head(100)):
            say = findings.doubt if isinstance(options.links, ByPosition) else findings.guess
            say(
                sheet,
                f"The list {shown(heading)} may be a position. To use it, give its order, as "
                f"in --column longitude={heading}.1 --column latitude={heading}.2.",
            )
    return replace(sheet, cells=sheet.cells.assign(**added)) if added else sheet


def _middles(sheet: Sheet, heading: str, options: Options) -> dict[str, Any]:
    shapes = [wkt_parts(as_text(cell)) for cell in sheet.cells[heading]]
    points = (point for parts in shapes for part in parts for point in part)
    on_globe = not options.crs and all(abs(x) <= 180 and abs(y) <= 90 for x, y in points)
    places = [middle(parts, on_globe=on_globe) if parts else (None, None) for parts in shapes]
    columns = zip(GLOBE[::-1] if on_globe else PLANE, zip(*places, strict=True), strict=True)
    if sheet.typed:
        return {axis: [*values] for axis, values in columns}
    mark = sheet.decimal or "."
    return {axis: [as_text(one).replace(".", mark) for one in values] for axis, values in columns}


def _item(value: object, place: int) -> object:
    items = value.tolist() if isinstance(value, np.ndarray) else value
    if isinstance(items, str) and _PAIR.fullmatch(items):
        items = items.strip("()[] ").split(",")
    return items[place - 1] if isinstance(items, list | tuple) and len(items) >= place else None
