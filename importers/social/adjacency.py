"""A social table that is an adjacency matrix, or that lists the neighbours of each object."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.numbers import number_in
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.link_rules import ByMeasure, LinkDistance
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Column, Reading
from toss_neo.importers.roles import find_column, find_columns
from toss_neo.importers.sheet import Floats, Mask, Sheet, as_text, distinct_text, is_blank
from toss_neo.importers.vocabulary import NEIGHBOURS, ROLES, best_matches, key
from toss_neo.text.numbers import is_number

_YES = re.compile("x|yes|true|[\u2713\u2714]", re.IGNORECASE)
_NO = re.compile(r"no|false|-|inf(inity)?", re.IGNORECASE)
# No list of edges is this wide, and exactly as long as it is wide.
_SURELY = 10
_SEPARATOR = re.compile("[;,|]")
_COLON = re.compile(r":(?:\s+|$)")
_WEIGHT = re.compile(r"0?\.\d+")


class Matrix(NamedTuple):
    """The id of each row and column, and the cells, with NaN for a blank."""

    ids: list[str]
    values: Floats


def is_matrix(sheet: Sheet, options: Options, findings: Findings) -> bool:
    """Whether a social table, whose form nothing states, is an adjacency matrix."""
    has_ends = all(best_matches(sheet.headings, ROLES[end]) for end in ("source", "target"))
    if "target" in options.columns or (has_ends and len(sheet.headings) < _SURELY):
        return False
    labels, body = _square(sheet)
    if body is None or len(body) >= _SURELY:
        return body is not None
    trial = Findings(quiet=True)
    values = _numbers(replace(sheet, cells=body), trial)
    if trial.faults:
        return False
    if labels is None and not _is_likelier_than_edges(values):
        if len(values) > 3:
            findings.warn(
                f"{sheet.name} is square, but was read as a list of edges. Say which it is with "
                "--social-form edges or --social-form matrix."
            )
        return False
    return True


def read_matrix(sheet: Sheet, known: Callable[[], list[str]], findings: Findings) -> Matrix:
    """The matrix. The ids `known` from other tables number a bare one."""
    labels, body = _square(sheet)
    if body is None:
        raise InputError(
            f"{sheet.name} is no adjacency matrix. One has a row and a column for each "
            "object, under the same ids or under none."
        )
    values = _numbers(replace(sheet, cells=body), findings)
    findings.guess(sheet, "It was read as an adjacency matrix.")
    return Matrix(labels or _numbered(sheet, len(values), known(), findings), values)


def as_edges(matrix: Matrix, sheet: Sheet, options: Options) -> tuple[Sheet, Mask]:
    """A row for each cell that is a link, and the upper cells of the pairs that have only zeros."""
    values = matrix.values
    linked, zero = np.nan_to_num(values) != 0, values == 0
    np.fill_diagonal(linked, False)
    either = linked | linked.T
    is_half = not (np.tril(linked).any() and np.triu(linked).any())
    has_weights = isinstance(options.links, ByMeasure) or (values[linked] != 1).any()
    # A zero opposite a quality is that link's other direction.
    is_distance = isinstance(options.links, LinkDistance)
    rows, columns = np.nonzero(
        linked | (either & zero) if has_weights and not (is_half or is_distance) else linked
    )
    ids = np.array(matrix.ids, dtype=object)
    cells = pd.DataFrame(
        {"source": pd.Categorical(ids).take(rows), "target": pd.Categorical(ids).take(columns)}
    )
    reading = _plain_edges()
    if has_weights:
        role = "distance" if is_distance else "quality"
        name = role if isinstance(options.links, ByMeasure) else "weight"
        cells[name], reading.column(name).roles = values[rows, columns], [role]
    cells.index = sheet.cells.index[-len(ids) :][rows]
    edges = replace(sheet, cells=cells, typed=True, header="present", reading=reading)
    return edges, np.triu((zero | zero.T) & ~either, 1)


def _plain_edges() -> Reading:
    return Reading("social", columns={end: Column([end]) for end in ("source", "target")})


def _square(sheet: Sheet) -> tuple[list[str] | None, pd.DataFrame | None]:
    """The ids, if there are any, and the other cells, with the columns in the rows' order."""
    cells, (height, width) = sheet.cells, sheet.cells.shape
    if min(height, width) < 2 or abs(height - width) > 1:
        return None, None
    first = [as_text(cell).strip() for cell in cells.iloc[:, 0]]
    if sheet.header == "present":
        top, body = sheet.headings, cells
    else:
        top = [as_text(cell).strip() for cell in cells.iloc[0]]
        body, first = cells.iloc[1:], first[1:]
    has_corner = sheet.header == "present" or not is_number(top[0])
    if has_corner and len(set(first)) == len(first) and sorted(first) == sorted(top[1:]):
        return first, body.iloc[:, pd.Index(top[1:]).get_indexer(pd.Index(first)) + 1]
    if len(body) == width == len(set(top)) and (sheet.header == "present" or _is_heading(top)):
        labelled = [as_text(label) for label in body.index]
        if sheet.typed and sorted(labelled) == sorted(top):
            return labelled, body.iloc[:, pd.Index(top).get_indexer(pd.Index(labelled))]
        return top, body
    return None, cells if height == width and sheet.header != "present" else None


def _is_heading(row: list[str]) -> bool:
    """Whether a first row is the numbers of the columns, as pandas writes them, and no edge."""
    counts = [[str(start + at) for at in range(len(row))] for start in (0, 1)]
    return len(row) > 3 and (row in counts or len(row) >= _SURELY)


def _numbers(sheet: Sheet, findings: Findings) -> Floats:
    columns = []
    for heading in sheet.headings:
        codes, texts = distinct_text(sheet.cells[heading])
        numbers = [_number(sheet, heading, text.strip()) for text in texts]
        bad = np.array([number is None for number in numbers])[codes]
        for row in np.flatnonzero(bad)[:1].tolist():
            cause = f"{shown(texts[codes[row]])} in the matrix is not a number"
            findings.fault_at(sheet.name, row, sheet.label(row), cause)
        columns.append(np.array(numbers, dtype=np.float64)[codes])
    return np.column_stack(columns)


def _number(sheet: Sheet, heading: str, text: str) -> float | None:
    if is_blank(text):
        return np.nan
    return (
        1 if _YES.fullmatch(text) else 0 if _NO.fullmatch(text) else number_in(sheet, heading, text)
    )


def _is_likelier_than_edges(values: Floats) -> bool:
    filled = np.nan_to_num(values)
    is_level = len(set(filled.diagonal().tolist())) == 1 and filled[0, 0] in (0, 1)
    is_symmetric, is_binary = (filled == filled.T).all(), np.isin(filled, (0, 1)).all()
    if len(values) <= 3:
        return len(values) == 3 and bool(is_level and (is_symmetric or is_binary))
    return bool(is_level or is_symmetric or is_binary)


def _numbered(sheet: Sheet, size: int, known: list[str], findings: Findings) -> list[str]:
    """Ids for a matrix that has none."""
    from_zero, from_one = ([str(start + at) for at in range(size)] for start in (0, 1))
    if "0" in known:
        return from_zero
    if str(size) in known:
        return from_one
    in_order = len(known) == size
    findings.doubt(
        sheet,
        f"{sheet.name} is a matrix without ids, so its rows were "
        + (
            "taken in the order in which the other tables name the objects"
            if in_order
            else "numbered from 0"
        )
        + ". Add the ids as a first row, or use --social-form edges if it is no matrix.",
    )
    return known if in_order else from_zero


def decide_lists(sheet: Sheet, options: Options, findings: Findings) -> bool:
    """Whether the sheet lists each object's neighbours. If so, decide in which columns."""
    if found := _columns(sheet, options, findings):
        source, targets = found
        targets = targets if sheet.header == "present" else targets[:1]
        findings.roles(sheet, source=source, target=targets)
    return bool(found)


def read_lists(sheet: Sheet, findings: Findings) -> tuple[Sheet, Sheet]:
    """A sheet with a row for each edge, and one with a row for each object."""
    owner, *others = sheet.reading.headings("source", "target")
    others = others if sheet.header == "present" else sheet.headings[1:]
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
    sheet = replace(sheet, header="present", reading=_plain_edges())
    return replace(sheet, cells=edges), replace(sheet, cells=objects)


def _columns(sheet: Sheet, options: Options, findings: Findings) -> tuple[str, list[str]] | None:
    """The column of the objects and those of their neighbours."""
    if len(sheet.headings) < 2:
        return None
    forced = sheet.reading.form in ("lists", "lines") or ".adjlist" in sheet.name.lower()
    first, *rest = sheet.headings
    if sheet.header != "present":
        is_named = options.columns.keys() & {"source", "target", "quality", "distance"}
        return (first, rest) if forced or (not is_named and _holds_ids(sheet, findings)) else None
    if sheet.reading.is_fixed and (targets := find_columns(sheet, "target", options, [])):
        return find_column(sheet, "source", options) or first, targets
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
    # A few words that name no object, between two that do, are the types of edges, as in SIF.
    second = set(head.iloc[:, 1])
    if 2 * len(second) <= len(head) and further & {*first} and not second & {*further, *first}:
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
