"""The objects table: an id and any properties."""

import re

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes, distinct_text
from toss_neo.importers.sheets.columns import find_column
from toss_neo.importers.sheets.findings import Findings, shown, warn
from toss_neo.importers.sheets.ids import Ids, is_unicode
from toss_neo.importers.sheets.properties import read_property
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.limits import MAX_ID_CHARS


def read_objects(
    sheet: Sheet, ids: Ids, options: Options, findings: Findings
) -> tuple[Codes, pd.DataFrame]:
    """Declare the objects to `ids`. Return each row's code, and the properties by code."""
    id_column = _id_column(sheet, options)
    codes = ids.declare(sheet, id_column, options.unknown)
    columns = {
        name: read_property(sheet, heading, findings)
        for heading, name in _property_names(sheet, id_column, options).items()
    }
    present = {name: values for name, values in columns.items() if values.notna().any()}
    properties = pd.DataFrame(present, index=pd.RangeIndex(len(codes)))

    repeated = pd.Series(codes).duplicated().to_numpy() & (codes >= 0)
    if repeated.any():
        as_codes = {name: distinct_text(values)[0] for name, values in present.items()}
        same = pd.DataFrame({"id": codes, **as_codes}).duplicated().to_numpy()
        findings.fault(
            sheet,
            repeated & ~same,
            lambda row: (
                f"{shown(sheet.cells[id_column].iloc[row])} has other properties in "
                f"{sheet.label(int((codes == codes[row]).argmax()))}"
            ),
        )
        findings.count("repeated objects folded", repeated.sum())
    keep = (codes >= 0) & ~repeated
    return codes, properties[keep].set_axis(pd.Index(codes[keep]))


def _id_column(sheet: Sheet, options: Options) -> str:
    if heading := find_column(sheet, "id", options):
        return heading
    if not sheet.headings:
        raise InputError(f"{sheet.name} has no columns. It needs one called id.")
    warn(
        f"{sheet.name} has no id column, so its first, {shown(sheet.headings[0])}, serves as "
        "that. Name another with --column id=NAME."
    )
    return sheet.headings[0]


def _property_names(sheet: Sheet, id_column: str, options: Options) -> dict[str, str]:
    """The property that each other column becomes."""
    names = {heading: heading for heading in sheet.headings if heading != id_column}
    if sheet.header != "present":
        for role in ("latitude", "longitude", "x", "y"):
            if (heading := find_column(sheet, role, options)) in names:
                names[heading] = role
    for heading, name in names.items():
        if not is_unicode(name) or "\0" in name or len(name) > MAX_ID_CHARS:
            raise InputError(f"{sheet.name}: {shown(name)} cannot name a property. Rename it.")
        if not sheet.typed and (plain := _plain_name(name)) not in names.values():
            names[heading] = plain
        if names[heading] == "id":
            spare = "other_id"
            while spare in names.values():
                spare += "_"
            names[heading] = spare
            warn(f"{sheet.name}: {shown(heading)} is not the id, so it is stored as {spare!r}.")
    return names


def _plain_name(heading: str) -> str:
    """`ELEVATION` and `Wind Speed` as they are typed in a query. `firstSeen` is left alone."""
    words = re.findall(r"[^\W_]+", heading)
    is_styled = all(word.isupper() or word[1:] == word[1:].lower() for word in words)
    return "_".join((heading.lower() if is_styled else heading).split())
