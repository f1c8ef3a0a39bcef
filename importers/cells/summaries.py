"""Rows and columns that sum up a table, such as `Average`, and are no object or task."""

import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from toss_neo.importers.findings import Findings, and_more, shown
from toss_neo.importers.sheet import Floats, Mask, Sheet, distinct_text, is_blank
from toss_neo.text.numbers import read_number

_SUMS = "(?:sub-? ?)?totals?|totale|sum|summe|gesamt|somme|合计|合計|итого"
_MEANS = "averages?|avg|mean|durchschnitt|mittelwert|moyenne|promedio|ø|平均"
# These are also names, and so are never doubted unless their numbers fit.
_OTHERS = r"median|min(?:imum)?|max(?:imum)?|count|std\.? ?(?:dev)?|standard deviation|all|overall"
_LABEL = re.compile(
    rf"(?i)^\s*(?:(?:.{{0,40}} )?(?:{_SUMS}|{_MEANS})(?: .{{0,40}})?|{_OTHERS})[:.]?\s*$"
)
_PLAIN_LABEL = re.compile(rf"(?i)\s*(?:(?:grand|team|overall) )?(?:{_SUMS}|{_MEANS})[:.]?\s*")
_MOST_ROWS = 200  # Each takes a pass over the table, and so many are more likely names.


def without_summary_rows(
    sheet: Sheet, heading: str, is_linked: Callable[[str], bool], findings: Findings
) -> Sheet:
    """Drop each row that is called a summary in this column, and whose numbers show it to be one.

    An object may be called Max or Total, and one that has a link is always kept.
    """
    labelled = _labelled(sheet.cells[heading])
    if not 0 < len(labelled) <= _MOST_ROWS or len(sheet.cells) < 3:
        return sheet
    labels = {row: str(sheet.cells[heading].iloc[row]) for row in labelled}
    labels = {row: label for row, label in labels.items() if not is_linked(label)}
    if not labels:
        return sheet
    columns = [_Column(sheet, name) for name in sheet.headings if name != heading]
    is_data = ~np.isin(np.arange(len(sheet.cells)), list(labels))
    dropped = [row for row in labels if _sums_up(row, labels[row], columns, is_data)]
    if dropped:
        findings.count("summary rows skipped", len(dropped), sheet)
        findings.doubt(
            sheet,
            f"{sheet.place(dropped[0])}: {shown(labels[dropped[0]])} sums up other rows, so it was "
            f"skipped{and_more(len(dropped))}.",
        )
    for row in sorted(labels.keys() - set(dropped)):
        if _PLAIN_LABEL.fullmatch(labels[row]) and not any(c.is_word(row) for c in columns[:1]):
            findings.warn(
                f"{sheet.place(row)}: {shown(labels[row])} was kept as an object, since its "
                "numbers do not sum up the other rows. If it is no object, delete the row."
            )
            break
    keep = ~np.isin(np.arange(len(sheet.cells)), dropped)
    return sheet.only(keep)


def summary_columns(sheet: Sheet, headings: list[str]) -> list[str]:
    """The columns that are called a total or an average, and are that of the others in each row."""
    labelled = [name for name in headings if _PLAIN_LABEL.fullmatch(name)]
    if not labelled or len(headings) - len(labelled) < 2:
        return []
    parts = np.array([_Column(sheet, name).numbers for name in headings if name not in labelled]).T
    return [
        name
        for name, column in ((name, _Column(sheet, name)) for name in labelled)
        if all(
            column.fits(row, parts[row], name) is not False for row in range(min(len(parts), 100))
        )
    ]


class _Column:
    def __init__(self, sheet: Sheet, heading: str) -> None:
        self.codes, self._texts = distinct_text(sheet.cells[heading])
        read = [read_number(text, sheet.decimal or ".") for text in self._texts]
        self.numbers: Floats = np.array(read, dtype=float)[self.codes]

    def is_word(self, row: int) -> bool:
        return bool(np.isnan(self.numbers[row])) and not is_blank(self._texts[self.codes[row]])

    def fits(self, row: int, parts: Floats, label: str) -> bool | None:
        """Whether a cell is the summary that the label names, as far as it was written out."""
        number, text = self.numbers[row], self._texts[self.codes[row]].strip()
        if np.isnan(number):
            return None
        if np.isnan(parts).all():  # Ticks can only be counted.
            return bool(0 <= number <= len(parts))
        digits = re.search(r"[.,](\d+)", text)
        slack = 0.5 * 10.0 ** -(len(digits[1]) if digits else 0) / (100 if "%" in text else 1)
        slack = min(slack, abs(number) / 5) + abs(number) * 1e-9
        return any(abs(number - found) <= slack for found in _summaries(parts, label))


def _labelled(column: "pd.Series[Any]") -> list[int]:
    if isinstance(column.dtype, pd.CategoricalDtype) and column.cat.categories.dtype == "str":
        # The ids of a long file. Arrow searches them many times faster than `re` does.
        codes, texts = column.cat.codes.to_numpy(), pa.array(column.cat.categories)
        matches = np.flatnonzero(pc.match_substring_regex(texts, _LABEL.pattern))
    else:
        codes, texts = distinct_text(column)
        matches = np.flatnonzero([bool(_LABEL.match(text)) for text in texts])
    return np.flatnonzero(np.isin(codes, matches)).tolist() if len(matches) else []


def _sums_up(row: int, label: str, columns: list[_Column], is_data: Mask) -> bool:
    for rows in _groups(row, columns, is_data):
        fits = [column.fits(row, column.numbers[rows], label) for column in columns]
        if rows.sum() > 1 and fits.count(True) > fits.count(False):
            return True
    return False


def _groups(row: int, columns: list[_Column], is_data: Mask) -> Iterator[Mask]:
    """What a row may sum up: the rows that share its words, or those since the last summary."""
    alike = is_data.copy()
    for column in columns:
        if column.is_word(row):
            alike &= column.codes == column.codes[row]
    yield alike
    start = max(np.flatnonzero(~is_data[:row]).tolist(), default=-1)
    yield alike & (np.arange(len(is_data)) > start) & (np.arange(len(is_data)) < row)


def _summaries(parts: Floats, label: str) -> list[float]:
    given = parts[~np.isnan(parts)]
    by_word = {
        f"{_SUMS}|all": [given.sum()],
        f"{_MEANS}|all": [given.mean(), given.sum() / len(parts)],
        "median": [np.median(given)],
        "min": [given.min()],
        "max": [given.max()],
        "count": [len(given)],
        "std|deviation": [given.std(), given.std(ddof=min(1, len(given) - 1))],
    }
    return [x for word, found in by_word.items() if re.search(f"(?i){word}", label) for x in found]
