"""A position that is kept as a list, such as `pos: [18.6, 54.2]`.

Programs disagree on which number comes first, so the user says: `--column longitude=pos.1`.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.importers.link_rules import ByPosition
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.findings import Findings, shown
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import ROLES, best_matches

_AXES = ("latitude", "longitude", "x", "y")
_PLACES = [{"pos", "position", "location", "coordinates", "coords", "latlng", "latlon", "lonlat"}]


def with_coordinates(sheet: Sheet, options: Options, findings: Findings) -> Sheet:
    """Add a column for each item of a list that `--column` names."""
    if not sheet.typed:
        return sheet
    added = {}
    for axis in _AXES:
        heading, _, place = str(options.columns.get(axis, "")).rpartition(".")
        if heading in sheet.headings and place in ("1", "2", "3"):
            items = [_item(value, int(place)) for value in sheet.cells[heading]]
            added[f"{heading}.{place}"] = pd.Series(items, sheet.cells.index, dtype=object).array
    if not added and not any(best_matches(sheet.headings, ROLES[axis]) for axis in _AXES):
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
