"""Find and read the columns that say where the objects are."""

import numpy as np

from toss_neo.errors import InputError
from toss_neo.importers.links.positions import GLOBE, PLANE, Coordinates
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes
from toss_neo.importers.sheets.columns import find_column, need_columns
from toss_neo.importers.sheets.findings import Findings, and_more, listed, shown
from toss_neo.importers.sheets.numbers import Floats, read_numbers
from toss_neo.importers.sheets.sheet import Sheet

# Longitudes also come as 0 to 360. On the plane, a squared distance must not overflow.
_RANGES = {"latitude": (-90, 90), "longitude": (-180, 360), "x": (-1e99, 1e99), "y": (-1e99, 1e99)}


def read_coordinates(
    sheet: Sheet, codes: Codes, options: Options, findings: Findings
) -> Coordinates:
    """The positions that a rule is to link, in the objects table, whose rows have these `codes`."""
    roles = _axes(sheet, options)
    headings = need_columns(sheet, roles, options)
    findings.roles(sheet, **dict(zip(roles, headings, strict=True)))
    first, second = (
        _coordinates(sheet, heading, role, findings)
        for role, heading in zip(roles, headings, strict=True)
    )
    found = Coordinates(codes, first, second, roles == GLOBE)
    unplaced = np.isnan(first) | np.isnan(second)
    if not options.keep_zero:
        unplaced |= found.lacking_fix()
        _warn_of_no_fix(sheet, found, findings)
    findings.count("objects with no position left unlinked", unplaced.sum(), sheet)
    if roles == PLANE and not options.columns.keys() & PLANE and _look_like_degrees(first, second):
        x, y = headings
        findings.warn(
            f"{sheet.name}: {shown(x)} and {shown(y)} look like degrees, but distances were "
            f"measured in their own unit and not in km. If they are degrees, use --column "
            f"longitude={x} --column latitude={y}. If not, use --column x={x} --column y={y}."
        )
    return found


def find_coordinates(
    sheet: Sheet, codes: Codes, options: Options, findings: Findings
) -> Coordinates | None:
    """The same where no rule needs them. Then only a column that the user named must be sound."""
    named = options.columns.keys() & {*GLOBE, *PLANE}
    faults = findings if named else Findings()
    try:
        roles = _axes(sheet, options)
        headings = need_columns(sheet, roles, options)
        first, second = (
            _coordinates(sheet, heading, role, faults)
            for role, heading in zip(roles, headings, strict=True)
        )
        if not named:
            faults.check()
    except InputError:
        return None
    findings.roles(sheet, **dict(zip(roles, headings, strict=True)))
    found = Coordinates(codes, first, second, roles == GLOBE)
    if not options.keep_zero:
        _warn_of_no_fix(sheet, found, findings)
    return found


def _warn_of_no_fix(sheet: Sheet, found: Coordinates, findings: Findings) -> None:
    if (lost := found.lacking_fix()).any():
        findings.warn(
            f"{sheet.place(int(lost.argmax()))}: a position at 0,0 was taken for a device with no "
            f"GPS fix, and left out{and_more(lost.sum())}. If it is real, use --keep-zero."
        )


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
