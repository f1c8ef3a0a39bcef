"""A cell that lists an object's tasks: `python, sql`, `["python", "sql"]` or `python: 0.8`."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toss_neo.importers.cells.missing import says_nothing
from toss_neo.importers.sheet import Sheet, as_text, distinct_text

Item = tuple[str, str]

# A cell is split at the first of these that it has, and never inside brackets or quotes.
_ENCLOSED = r"""\([^()]{0,200}\)|(?<!\w)"[^"]{0,200}"|(?<!\w)'[^']{0,200}'"""
_ITEMS = [re.compile(rf"(?:{_ENCLOSED}|[^{mark}])+") for mark in ("\n", ";", "|", ",\uff0c\u3001")]
_WEIGHTED = re.compile(r"(.+)(?:[:=]\s*(\d[\d.,]*%?)|\((\d[\d.,]*%?)\))")


def items_of(cell: object) -> list[Item]:
    """Each task that a cell lists, with its accuracy as text, or a blank where it has none.

    >>> items_of("sql, Office (Word, Excel)")
    [('sql', ''), ('Office (Word, Excel)', '')]
    >>> items_of("{'rain': 0.9, 'snow': 1}")
    [('rain', '0.9'), ('snow', '1')]
    """
    if isinstance(cell, Mapping):
        return [(as_text(task), as_text(weight) or "0") for task, weight in cell.items()]
    if isinstance(cell, list | tuple | set | np.ndarray):
        return [(name, "") for name in dict.fromkeys(map(as_text, cell)) if name]
    text = as_text(cell).strip()
    if says_nothing(text):
        return []
    if text[0] + text[-1] in ("[]", "{}"):
        text = text[1:-1]
    if not re.search(r"[\n;|,(]", text):
        text = text.replace(" / ", "|")
    parts = next((cut for split in _ITEMS if len(cut := split.findall(text)) > 1), [text])
    names = [name for part in parts if (name := part.strip(" \t\r\n,;|"))]
    weighted = [found for name in names if (found := _WEIGHTED.fullmatch(name))]
    if len(weighted) == len(names):
        return [(_unquoted(found[1]), found[2] or found[3]) for found in weighted]
    return [(_unquoted(name), "") for name in names]


def lists_several(sheet: Sheet, heading: str) -> bool:
    """Whether a cell near the top of a column lists more than one task."""
    return any(len(items_of(cell)) > 1 for cell in sheet.cells[heading].head(1000))


def listed_tasks(sheet: Sheet, heading: str) -> tuple[NDArray[np.intp], Sheet]:
    """A sheet with a row for each `task` listed and its `accuracy`, and the row it came from."""
    column = sheet.cells[heading]
    if column.dtype == object:
        lists = [items_of(cell) for cell in column]
    else:
        codes, texts = distinct_text(column)
        distinct = [items_of(text) for text in texts]
        lists = [distinct[code] for code in codes.tolist()]
    rows = np.repeat(np.arange(len(lists)), np.array(list(map(len, lists)), dtype=np.intp))
    items = [item for items in lists for item in items]
    dtype = object if column.dtype == object else str  # Only an object holds broken Unicode.
    cells = pd.DataFrame(items, sheet.cells.index[rows], ["task", "accuracy"], dtype=dtype)
    return rows, replace(sheet, cells=cells)


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text
