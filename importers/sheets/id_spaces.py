"""Kinds of object that are numbered apart, so that sensor 2 and gateway 2 are two objects."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.sheets.cells import distinct_text, is_blank
from toss_neo.importers.sheets.findings import Findings, listed, shown
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import key

# A sheet, and the heading of a column of ids in it.
IdColumn = tuple[Sheet, str]

# As Neo4j's own importer heads a column: `:START_ID(Sensor)`.
_DECLARED = re.compile(r":(?:START_|END_)?ID\((.+)\)", re.IGNORECASE)
_KINDS = re.compile(
    "(?:from|to|source|target)?(sensor|gateway|router|hub|controller|client|server|accesspoint"
    "|user|employee|customer|product|project|team|site|room)(?:id|no|number)?"
)


def separate_spaces(
    columns: Sequence[IdColumn], main: str | None, findings: Findings
) -> dict[Sheet, Sheet]:
    """Each sheet in which ids had to be renamed, as `Gateway:2`, to keep the kinds apart.

    The ids of the `main` kind stay as they are, and so do those whose heading names no kind.
    """
    spaces = {column: space for column in columns if (space := _space(column[1]))}
    names = list(dict.fromkeys(spaces.values()))
    if main is not None:
        chosen = next((name for name in names if key(name) == key(main)), None)
        if chosen is None:
            raise InputError(
                f"--id-space takes a kind of object that a heading names, not {shown(main)}. "
                f"The headings name {listed(names)}."
            )
        return _renamed(spaces, chosen, findings)
    if len(names) < 2 or not (clash := _clash(spaces)):
        return {}
    (sheet, _), one, other, shared = clash
    start = f"{sheet.name}: {shown(shared)} is the id of both a {one} and a {other}"
    if not all(_DECLARED.search(heading) for _, heading in spaces):
        findings.warn(
            f"{start}, and they were taken for one object. If they are two, use --id-space {one}, "
            "naming the kind that the other tables list."
        )
        return {}
    findings.warn(
        f"{start}, which stay two objects. A plain id, in any table, is a {names[0]}. "
        "Confirm or change that with --id-space NAME."
    )
    return _renamed(spaces, names[0], findings)


def _space(heading: str) -> str | None:
    found = _DECLARED.search(heading) or _KINDS.fullmatch(key(heading))
    return found[1] if found else None


def _clash(spaces: dict[IdColumn, str]) -> tuple[IdColumn, str, str, str] | None:
    """An id that two kinds share. Kinds that are only guessed count if they are ends of a link."""
    for one, other in combinations(spaces, 2):
        is_meant = one[0] is other[0] or all(_DECLARED.search(name) for _, name in (one, other))
        if is_meant and spaces[one] != spaces[other]:
            first, second = (
                set(distinct_text(sheet.cells[name])[1]) for sheet, name in (one, other)
            )
            if shared := (first & second) - {""}:
                return other, spaces[one], spaces[other], min(shared)
    return None


def _renamed(spaces: dict[IdColumn, str], main: str, findings: Findings) -> dict[Sheet, Sheet]:
    renamed: dict[Sheet, Sheet] = {}
    for (sheet, heading), space in spaces.items():
        if key(space) != key(main):
            codes, texts = distinct_text(sheet.cells[heading])
            ids = pd.Index([text if is_blank(text) else f"{space}:{text}" for text in texts])
            cells = renamed.get(sheet, sheet).cells.assign(**{heading: ids[codes]})
            renamed[sheet] = replace(sheet, cells=cells)
            findings.guess(sheet, f"The ids under {shown(heading)} now start with {space + ':'!r}.")
    return renamed
