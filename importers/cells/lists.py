"""A cell that lists an object's tasks: `python, sql`, `["python", "sql"]` or `python: 0.8`."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toss_neo.importers.cells.missing import says_nothing
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import Sheet, as_text, distinct_text

Item = tuple[str, str]

# The surest first. A cell is never split inside brackets or quotes.
_SEPARATORS = ("\n", ";", "|", ",", "\uff0c", "\u3001", " / ")
_ENCLOSED = r"""\([^()]{0,200}\)|(?<!\w)"[^"]{0,200}"|(?<!\w)'[^']{0,200}'"""
# A number may be followed by the word that it stands for: `python: 4 - Proficient`.
_LEVEL = r"(\d[\d.,]*(?:%|/\d+)?|(?i:{}))(?:(?<=\d) *(?:[-\u2013\u2014] *|\()[^\W\d][\w ]*\)?)?"


def decide_separators(sheet: Sheet, heading: str, options: Options, findings: Findings) -> None:
    """Decide what stands between the items of a column's cells, which is as a rule one mark."""
    column = sheet.reading.column(heading)
    if options.separator or column.separators is None:
        marks, unclear = find_separators(sheet, heading, options)
        column.separators = marks
        if unclear:
            findings.warn(
                f"{sheet.name}: most lists under {shown(heading)} have {shown(marks[0])} between "
                f"their tasks, but {shown(unclear)} was split too. If it is one task, use "
                "--separator."
            )


def find_separators(sheet: Sheet, heading: str, options: Options) -> tuple[list[str], str]:
    """The marks at which a column's cells are split, and a cell that they may split wrongly."""
    if options.separator:
        return [] if options.separator == "none" else [options.separator.replace("\\n", "\n")], ""
    column, marks, unclear = sheet.cells[heading], list[str](), ""
    if column.dtype == object:  # A cell that is a list already needs no separator.
        column = column[[isinstance(cell, str) for cell in column]]
    cells = distinct_text(column)[1]
    for mark in (*_SEPARATORS, "/"):
        if not any(mark in cell and len(_split(cell, [mark])) > 1 for cell in cells):
            continue
        lists = [[task for task, _ in items_of(cell, marks)] for cell in cells]
        known = {task for tasks in lists for task in tasks}
        beside = {task for tasks in lists if len(tasks) > 1 for task in tasks}
        whole = [cell for cell, tasks in zip(cells, lists, strict=True) if len(tasks) == 1]
        cut = {cell.strip(): parts for cell in whole if len(parts := items_of(cell, [mark])) > 1}
        fitting = sum(any(task in known for task, _ in parts) for parts in cut.values())
        if not cut or beside & cut.keys() or (mark == "/" and (marks or 2 * fitting <= len(cut))):
            continue
        unclear = unclear or (next(iter(cut)) if marks and not fitting else "")
        marks.append(mark)
    return marks, unclear


def lists_several(sheet: Sheet, heading: str, options: Options) -> bool:
    """Whether a cell near the top of a column lists more than one task."""
    head = replace(sheet, cells=sheet.cells[[heading]].head(1000).astype(object))
    marks, _ = find_separators(head, heading, options)
    return any(len(items_of(cell, marks)) > 1 for cell in head.cells[heading])


def items_of(cell: object, separators: Sequence[str], levels: Sequence[str] = ()) -> list[Item]:
    """Each task that a cell lists, with its accuracy as text, or a blank where it has none.

    >>> items_of("sql, Office (Word, Excel)", ",")
    [('sql', ''), ('Office (Word, Excel)', '')]
    >>> items_of("{'rain': 0.9, 'snow': 1}", ",")
    [('rain', '0.9'), ('snow', '1')]
    """
    if isinstance(cell, Mapping):
        return [(as_text(task), as_text(weight) or "0") for task, weight in cell.items()]
    if isinstance(cell, list | tuple | set | np.ndarray):
        return [(name, "") for name in dict.fromkeys(map(as_text, cell)) if name]
    names = _split(as_text(cell), separators)
    level = _LEVEL.format("|".join(map(re.escape, levels)) or "(?!)")
    weighted = [re.fullmatch(rf"(.+?)(?:[:=]\s*{level}|\({level}\))", name) for name in names]
    if all(weighted):
        return [(_unquoted(found[1]), found[2] or found[3]) for found in weighted if found]
    return [(_unquoted(name), "") for name in names]


def listed_tasks(
    sheet: Sheet, heading: str, levels: Sequence[str]
) -> tuple[NDArray[np.intp], Sheet]:
    """A sheet with a row for each `task` listed and its `accuracy`, and the row it came from."""
    column, separators = sheet.cells[heading], sheet.reading.column(heading).separators or []
    if column.dtype == object:
        lists = [items_of(cell, separators, levels) for cell in column]
    else:
        codes, texts = distinct_text(column)
        distinct = [items_of(text, separators, levels) for text in texts]
        lists = [distinct[code] for code in codes.tolist()]
    rows = np.repeat(np.arange(len(lists)), np.array(list(map(len, lists)), dtype=np.intp))
    items = [item for items in lists for item in items]
    dtype = object if column.dtype == object else str  # Only an object holds broken Unicode.
    cells = pd.DataFrame(items, sheet.cells.index[rows], ["task", "accuracy"], dtype=dtype)
    return rows, replace(sheet, cells=cells)


def _split(text: str, separators: Sequence[str]) -> list[str]:
    """The parts of a cell between the first of the separators that it has."""
    if says_nothing(text := text.strip()):
        return []
    parts = [text := text[1:-1] if text[0] + text[-1] in ("[]", "{}") else text]
    for mark in (mark for mark in separators if mark in text):
        marked = re.sub(
            f"{_ENCLOSED}|({re.escape(mark)})", lambda found: "\0" if found[1] else found[0], text
        )
        if len(parts := [part for part in marked.split("\0") if part.strip()]) > 1:
            break
    return [name for part in parts if (name := part.strip(" \t\r\n,;|"))]


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text
