"""Kinds of object that are numbered apart, so that sensor 2 and gateway 2 are two objects."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.sheet import Sheet, distinct_text
from toss_neo.importers.vocabulary import best_matches, key

# A sheet, and the heading of a column of ids in it.
IdColumn = tuple[Sheet, str]
# The kind of object that each row of such a column names.
Spaces = Mapping[IdColumn, "pd.Series[str]"]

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

    The ids of the `main` kind stay as they are, and so do those whose kind nothing names.
    """
    spaces = {column: kinds for column in columns if (kinds := _kinds(*column)) is not None}
    names = list(
        dict.fromkeys(name for kinds in spaces.values() for name in kinds.unique() if name)
    )
    if main is not None:
        if key(main) not in map(key, names):
            raise InputError(
                f"--id-space takes a kind of object that the tables name, not {shown(main)}. "
                f"They name {listed(names)}."
            )
        return _renamed(spaces, main, findings)
    declared = {column: kinds for column, kinds in spaces.items() if _DECLARED.search(column[1])}
    if clash := _clash(declared):
        main = next(iter(declared.values())).iloc[0]
        findings.warn(
            f"{clash}, which stay two objects. A plain id, in any table, is a {main}. "
            "Confirm or change that with --id-space NAME."
        )
        return _renamed(declared, main, findings)
    # Plain headings are weaker evidence, and count only as the two ends of a link.
    for sheet in dict.fromkeys(sheet for sheet, _ in spaces):
        if clash := _clash({column: spaces[column] for column in spaces if column[0] is sheet}):
            findings.warn(
                f"{clash}, and they were taken for one object. If they are two, use --id-space "
                f"{names[0]}, naming the kind that the other tables list."
            )
    return {}


def _kinds(sheet: Sheet, heading: str) -> "pd.Series[str] | None":
    """The kind of each row's id, from its heading or from a column such as `source_type`."""
    if sheet.cells.empty:
        return None
    if found := _DECLARED.search(heading) or _KINDS.fullmatch(key(heading)):
        codes, texts = np.zeros(len(sheet.cells), dtype=np.int8), [found[1]]
    else:
        stem = key(heading).removesuffix("id")
        beside = best_matches(sheet.headings, [{stem + "type", stem + "kind"}])
        if not beside or stem not in ("source", "target", "from", "to", "src", "dst"):
            return None
        codes, texts = distinct_text(sheet.cells[beside[0]])
    return pd.Series(np.array(texts, dtype=object)[codes], dtype=object)


def _ids(column: IdColumn) -> "pd.Series[str]":
    codes, texts = distinct_text(column[0].cells[column[1]])
    return pd.Series(np.array(texts, dtype=object)[codes], dtype=object)


def _clash(spaces: Spaces) -> str:
    """The start of a message about an id that two kinds share, or a blank if none is shared."""
    if len({key(name) for kinds in spaces.values() for name in kinds.unique()}) < 2:
        return ""
    seen: dict[str, str] = {}
    for column, kinds in spaces.items():
        for name, kind in dict.fromkeys(zip(_ids(column), kinds, strict=True)):
            if name and kind and key(other := seen.setdefault(name, kind)) != key(kind):
                return f"{column[0].name}: {shown(name)} is the id of both a {other} and a {kind}"
    return ""


def _renamed(spaces: Spaces, main: str, findings: Findings) -> dict[Sheet, Sheet]:
    renamed: dict[Sheet, Sheet] = {}
    for (sheet, heading), kinds in spaces.items():
        others = [name for name in kinds.unique() if name and key(name) != key(main)]
        if others:
            ids = _ids((sheet, heading))
            ids = ids.mask(kinds.isin(others) & (ids != ""), kinds + ":" + ids)
            cells = renamed.get(sheet, sheet).cells.copy(deep=False)
            cells[heading] = ids.to_numpy()
            renamed[sheet] = replace(sheet, cells=cells)
            prefixes = listed([f"{name}:" for name in others])
            findings.guess(sheet, f"Ids under {shown(heading)} now start with {prefixes}.")
    return renamed
