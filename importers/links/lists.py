"""A social table that is an adjacency list: an object, and then all of its neighbours."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import as_text, distinct_text
from toss_neo.importers.sheets.columns import find_column
from toss_neo.importers.sheets.findings import Findings, listed, shown
from toss_neo.importers.sheets.numbers import is_number
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import NEIGHBOURS, ROLES, best_matches, key

_SEPARATOR = re.compile("[;,|]")
_COLON = re.compile(r":(?:\s+|$)")
_WEIGHT = re.compile(r"0?\.\d+")


class Lists(NamedTuple):
    """A row for each edge, and one for each object, and the columns that they came from."""

    edges: Sheet
    objects: Sheet
    roles: dict[str, str]


def read_lists(sheet: Sheet, options: Options, findings: Findings) -> Lists | None:
    """The edges, if the sheet holds lists of neighbours."""
    if options.social_form not in (None, "lists") or not (
        found := _columns(sheet, options, findings)
    ):
        return None
    owner, others = found
    findings.guess(sheet, "It was read as a list of neighbours for each object.")
    if unused := [heading for heading in sheet.headings if heading not in (owner, *others)]:
        findings.guess(
            sheet, f"Listed neighbours have no properties, so {listed(unused)} went unused."
        )
    firsts = [[as_text(cell)] for cell in sheet.cells[owner].tolist()]
    if sheet.header != "present":
        firsts = [_COLON.split(text, maxsplit=1) for (text,) in firsts]
    owners = [first[0] for first in firsts]
    known, rows, targets = set(owners), [], []
    for row, cells in enumerate(
        zip(*(sheet.cells[other].tolist() for other in others), strict=True)
    ):
        named = [name for cell in (*firsts[row][1:], *cells) for name in _split(cell, known)]
        rows += [row] * len(named)
        targets += named
    if weight := next(
        (name for name in targets if _WEIGHT.fullmatch(name) and name not in known), None
    ):
        findings.warn(
            f"{sheet.name} was read as lists of neighbours, but {shown(weight)} looks like a "
            "weight. If it is one, write a row for each link: source, target and weight."
        )
    objects = pd.DataFrame({"source": owners}, sheet.cells.index, dtype=object)
    edges = objects.take(rows).assign(target=np.array(targets, dtype=object))
    sheets = [replace(sheet, cells=cells, header="present") for cells in (edges, objects)]
    return Lists(sheets[0], sheets[1], {"source": owner, "target": others[0]})


def _columns(sheet: Sheet, options: Options, findings: Findings) -> tuple[str, list[str]] | None:
    """The column of the objects and those of their neighbours."""
    if len(sheet.headings) < 2:
        return None
    forced = options.social_form == "lists" or ".adjlist" in sheet.name.lower()
    first, *rest = sheet.headings
    if sheet.header != "present":
        is_named = options.columns.keys() & {"source", "target", "quality", "distance"}
        return (first, rest) if forced or (not is_named and _holds_ids(sheet, findings)) else None
    target = find_column(sheet, "target", options)
    if target is None:
        return (first, rest) if forced else None
    others = [heading for heading in sheet.headings if heading != target]
    source = find_column(sheet, "source", options)
    owner = source or (best_matches(others, ROLES["object"]) or others)[0]
    column = sheet.cells[target]
    has_lists = column.dtype == object and any(
        isinstance(cell, list | np.ndarray) for cell in column
    )
    is_plural = key(target) in NEIGHBOURS
    if (
        forced
        or (source is None and (is_plural or has_lists))
        or (is_plural and (has_lists or _several(sheet, owner, target)))
    ):
        return owner, [target]
    if source and (several := _several(sheet, owner, target)):
        findings.warn(
            f"{sheet.name}: {shown(several)} was read as one id. Say whether such a cell lists "
            "several with --social-form lists or --social-form edges."
        )
    return None


def _holds_ids(sheet: Sheet, findings: Findings) -> bool:
    """Whether a table with no header starts its rows as `a:`, or has ids where weights would be."""
    head = sheet.cells.head(1000).astype(object).map(as_text)
    first = head.iloc[:, 0]
    if len(first) and all(_COLON.search(text) for text in first):
        return not any(_COLON.search(text) for text in head.iloc[:, 1])
    further = {text for text in head.iloc[:, 2:].to_numpy().ravel() if text}
    if not further or first.duplicated().any():
        return False
    is_ragged = (head.iloc[:, 2:] == "").any(axis=None) and head.shape[1] > 3
    named = further & {*first, *head.iloc[:, 1]}
    if 2 * len(named) >= len(further) and (is_ragged or not any(map(is_number, further))):
        return True
    if named == further and len(further) > 3 and head.shape[1] > 3:
        findings.warn(
            f"{sheet.name} was read as a list of edges, but all its numbers could be ids. Say "
            "what it is with --social-form edges or --social-form lists."
        )
    return False


def _several(sheet: Sheet, owner: str, target: str) -> str | None:
    """An early cell that seems to list objects which have rows of their own."""
    cells = [as_text(cell) for cell in sheet.cells[target].head(1000).tolist()]
    if not (suspects := list(filter(_SEPARATOR.search, cells))):
        return None
    known = set(distinct_text(sheet.cells[owner])[1])
    return next(
        (
            cell
            for cell in suspects
            if cell not in known and known.intersection(_split(cell, known))
        ),
        None,
    )


def _split(cell: Any, known: set[str]) -> list[str]:
    """Spaces separate ids only where no other mark does, and a word is a number or a known id."""
    if isinstance(cell, list | np.ndarray):
        return [as_text(item) for item in cell]
    text = as_text(cell).strip()
    if text in known:
        return [text] if text else []
    if text.startswith("[") and text.endswith("]"):
        return [name for part in _SEPARATOR.split(text[1:-1]) if (name := part.strip(" '\""))]
    words = text.split()
    parts = (
        words
        if not _SEPARATOR.search(text) and (known.intersection(words) or all(map(is_number, words)))
        else _SEPARATOR.split(text)
    )
    return [name for part in parts if (name := part.strip())]
