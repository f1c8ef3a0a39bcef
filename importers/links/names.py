"""The names of the properties of links, and those that come in a pair, one for each end."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

import pandas as pd

from toss_neo.importers.link_rules import ByMeasure
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import distinct_text
from toss_neo.importers.sheets.columns import named_column
from toss_neo.importers.sheets.numbers import is_number
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.tables import ENDS, REVERSE
from toss_neo.importers.vocabulary import ROLES, key, plain_name

_OF_AN_END = re.compile(r"(source|target)[_. ]?(.+)", re.IGNORECASE | re.DOTALL)
_PERCENT_MARK = re.compile(r"\s*(?:\(\s*%\s*\)|\[\s*%\s*\]|%)\s*")
_MEASURES = set().union(*ROLES["quality"], *ROLES["distance"], {"snr", "signal"})


def property_names(
    sheet: Sheet, headings: list[str], measure: str | None, role: str, options: Options
) -> dict[str, str]:
    """The property that each column becomes."""
    names = {heading: heading for heading in headings}
    if sheet.header != "present":
        for given in options.columns.keys() & {"distance", "link_type"}:
            if (heading := named_column(sheet, options.columns[given])) in names:
                names[heading] = given
        if (
            measure
            and names[measure] == measure
            and any(map(is_number, distinct_text(sheet.cells[measure])[1][:100]))
        ):
            is_known = role in options.columns or isinstance(options.links, ByMeasure)
            names[measure] = role if is_known else "weight"
    for heading, name in names.items():
        if heading.removeprefix(REVERSE) in names and heading.startswith(REVERSE):
            names[heading] = REVERSE + names[heading.removeprefix(REVERSE)]
            continue
        wanted = name if sheet.exact or heading != measure else _PERCENT_MARK.sub("", name) or role
        wanted = wanted if sheet.typed else plain_name(wanted)
        wanted = f"other_{wanted}" if wanted in ENDS else wanted
        while wanted != name and wanted in names.values():
            wanted += "_"
        names[heading] = wanted
    return names


def mirrors(names: Iterable[str]) -> dict[str, str]:
    """The columns that trade places when a link is turned round.

    >>> mirrors(["source_port", "target_port", "source_file"])
    {'source_port': 'target_port', 'target_port': 'source_port'}
    """
    sides: dict[str, dict[str, str]] = {}
    for name in names:
        if found := _OF_AN_END.fullmatch(name):
            sides.setdefault(found[2], {})[found[1].lower()] = name
    both = [(ends["source"], ends["target"]) for ends in sides.values() if len(ends) == 2]
    return {one: other for pair in both for one, other in (pair, pair[::-1])}


def with_both_directions(sheet: Sheet) -> Sheet:
    """From `source_tq` and `target_tq`, add `tq` as one measure that has two directions."""
    added: dict[str, pd.Series[Any]] = {}
    for heading, other in mirrors(sheet.headings).items():
        stem = heading[len("source") :].lstrip("_. ")
        if (
            heading.lower().startswith("source")
            and key(stem) in _MEASURES
            and stem not in sheet.headings
        ):
            added |= {stem: sheet.cells[heading], REVERSE + stem: sheet.cells[other]}
    return replace(sheet, cells=sheet.cells.assign(**added)) if added else sheet


def holds_both_directions(names: Collection[str]) -> bool:
    """Whether a row measures its link each way, as with `source_tq` and `target_tq`."""
    stems = (name[len("source") :] for name in mirrors(names))
    return any(key(stem) in _MEASURES for stem in stems) or any(
        name.startswith(REVERSE) for name in names
    )
