"""Read the places that a query is to watch, from any table that has positions."""

import json
import re
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.assembly.prepare import prepare
from toss_neo.importers.cells.geometry import AREA, wkt_parts
from toss_neo.importers.cells.types import decide_type, read_property
from toss_neo.importers.findings import ColumnError, Findings, listed, shown
from toss_neo.importers.formats import read_sheet
from toss_neo.importers.objects.positions import SITE_COLUMNS, decide_position, read_coordinates
from toss_neo.importers.options import FileOptions
from toss_neo.importers.recipe import begin
from toss_neo.importers.sheet import Sheet, as_text
from toss_neo.importers.vocabulary import plain_name
from toss_neo.options.values import nearest
from toss_neo.text.files import FilePath

_POLYGON = re.compile(r"(?i)(?:SRID=\d+;)? *(?:MULTI)?POLYGON")
_NAMES = ("name", "id")


def read_sites(path: FilePath, weight: str | None = None) -> list[dict[str, Any]]:
    """The points and areas of a file, as `Graph.find` takes `sites`. `weight` names a column."""
    try:
        return _read(Path(path), weight)
    except ColumnError as error:  # A search has no flag that names a column.
        raise InputError(f"{error.cause}\n{SITE_COLUMNS}") from None


def _read(path: Path, weight: str | None) -> list[dict[str, Any]]:
    options, findings = begin(FileOptions())
    findings.for_sites = True
    sheet = read_sheet(path, "objects", options, findings)
    (sheet,) = prepare([("objects", sheet)], options, findings)["objects"]
    decide_position(sheet, options, findings, is_needed=True)
    found = read_coordinates(sheet, np.arange(len(sheet.cells)), options, findings)
    assert found
    findings.fault(
        sheet,
        np.isnan(found.first) | np.isnan(found.second),
        lambda _: "the site has no position",
        "Give it one, or remove the row.",
    )
    sites = pd.DataFrame(dict(zip(found.roles, (found.first, found.second), strict=True)))
    sites["weight"] = _weights(sheet, weight, findings)
    if name := _heading(sheet, *_NAMES) or _first_with_words(sheet):
        sites["name"] = [as_text(cell) or None for cell in sheet.cells[name]]
    findings.check()
    findings.conclude()
    rows = zip(sites.to_dict("records"), sheet.cells.to_dict("records"), strict=True)
    return [{str(key): one for key, one in site.items()} | _area(cells) for site, cells in rows]


def _heading(sheet: Sheet, *names: str) -> str | None:
    known = {plain_name(heading).lower(): heading for heading in sheet.headings}
    return next(filter(None, (known.get(plain_name(name).lower()) for name in names)), None)


def _first_with_words(sheet: Sheet) -> str | None:
    """A first column of text, such as `village`, names the sites."""
    first = sheet.headings[0]
    texts = list(map(as_text, sheet.cells[first].head(20)))
    return first if all(re.fullmatch(r"[^\W\d][^(]*", text) for text in texts) else None


def _weights(sheet: Sheet, weight: str | None, findings: Findings) -> Any:
    if not (heading := _heading(sheet, weight or "weight")):
        if not weight:
            return 1
        offer = nearest(weight, sheet.headings) or f" It has {listed(sheet.headings)}."
        raise InputError(f"{sheet.name} has no column {shown(weight)} for --site-weight.{offer}")
    decide_type(sheet, heading, findings.options, findings)
    typed = read_property(sheet, heading, findings, heading)
    weights = pd.to_numeric(typed, errors="coerce").to_numpy(float, na_value=np.nan)
    findings.fault(
        sheet,
        ~(weights >= 0),
        lambda row: f"the weight {shown(sheet.cells[heading].iloc[row])} is no number from 0 up",
        "Mend it, or name another column with --site-weight.",
    )
    return weights


def _area(cells: Any) -> dict[str, Any]:
    """The polygons of a row that has some, from GeoJSON or in well-known text."""
    if isinstance(cells.get(AREA), str):
        return {"type": "MultiPolygon", "coordinates": json.loads(cells[AREA])}
    for cell in map(as_text, cells.values()):
        if _POLYGON.match(cell):
            polygons = (f"POLYGON ({text})" for text in re.split(r"\)\s*\)\s*,", cell))
            return {"type": "MultiPolygon", "coordinates": list(map(wkt_parts, polygons))}
    return {}
