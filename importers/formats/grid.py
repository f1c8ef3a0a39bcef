"""Make a `Sheet` of rows of text, from a text file or a worksheet."""

import math
import re
import sys
from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.ids import tidy
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.formats.delimited.parsers import Record, check_field_sizes, collect
from toss_neo.importers.formats.header import COMMENT, find_start, most_common
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Reading
from toss_neo.importers.sheet import Mask, Sheet, is_blank
from toss_neo.importers.vocabulary import ROLES, best_matches
from toss_neo.limits import MAX_COLUMNS
from toss_neo.text.numbers import decimal_mark, is_number, read_number
from toss_neo.text.units import is_unit

_TOTAL = re.compile(r"(?:grand )?totals?:?|sum:?", re.IGNORECASE)


class Grid:
    """The shape of a table, as its first rows show it.

    Attributes:
        first_line: The line or row from which on there is data.
        width: How many cells a row has.
    """

    def __init__(
        self, unit: str, head: list[Record], reading: Reading, options: Options, findings: Findings
    ) -> None:
        name, self._reading = reading.name, reading
        if not head:
            raise InputError(f"{name} is empty. Even a table with no rows needs its header.")
        self._name, self._unit, self._findings = name, unit, findings
        start = find_start([fields for _, fields in head], reading, options)
        self._kind = start.header
        self._header = head[start.row][1] if start.header == "present" else []
        body = head[start.row + bool(self._header) :]
        self._units: list[str] = []
        if self._header and body and _are_units(body[0][1], [fields for _, fields in body[1:]]):
            self._units = body.pop(0)[1]
            findings.guess(name, "The row under the header gives units.")
        self.first_line = body[0][0] if body else sys.maxsize
        self.width = len(self._header) or most_common([len(fields) for _, fields in body])
        if self.width > MAX_COLUMNS:
            raise InputError(f"{name} is over the limit of {MAX_COLUMNS:,} columns.")
        findings.count("lines above a table skipped", start.row, name)
        for line, fields in head[: start.row]:
            is_full = sum(not is_blank(cell) for cell in fields) >= self.width
            if (is_full or not self._header) and not COMMENT.match(fields[0]):
                message = f"{name}, {unit} {line}: {listed(fields)} was skipped as a title."
                findings.doubt(reading, message)
                break

    def collect(self, records: Iterable[Record]) -> pd.DataFrame:
        """The cells of the data rows, indexed by line."""
        data = (record for record in records if record[0] >= self.first_line)
        return collect(data, self._header or [""] * self.width, self._name, self._findings)

    def decimal_mark(self, cells: pd.DataFrame, delimiter: str) -> str | None:
        """The decimal mark that the cells show, or None if they leave it open."""
        values = [cells[column].cat.categories for column in cells.columns]
        if delimiter != ";" and not any(
            texts.str.contains(",").any() for texts in values if len(texts)
        ):
            return "."
        sample = chain.from_iterable(texts[:2000] for texts in values)
        mark = decimal_mark(sample, usual=None if delimiter == ";" else ".")
        if mark == "," and delimiter != ";":
            self._findings.warn(
                f"{self._name} was read with decimal commas. If that is wrong, use --decimal ."
            )
        return mark

    def sheet(self, cells: pd.DataFrame, decimal: str | None) -> Sheet:
        """Name the columns, and drop the rows that are no data."""
        check_field_sizes(cells, self._name)
        blank = _rows_equal_to(cells, [""] * self.width)
        headers = _rows_equal_to(cells, self._header) & ~blank if self.width > 1 else blank & False
        self._findings.count("repeated headers skipped", headers.sum(), self._name)
        self._findings.count("empty rows skipped", blank.sum(), self._name)
        cells = _without(cells, blank | headers)
        if _ends_in_totals(cells, decimal or "."):
            self._findings.doubt(
                self._reading,
                f"{self._name}, {self._unit} {cells.index[-1]}: a row of totals was skipped.",
            )
            self._findings.count("rows of totals skipped", 1, self._name)
            cells = _without(cells, np.arange(len(cells)) == len(cells) - 1)
        reading, cells = self._reading, self._named(cells)
        reading.header, reading.decimal = self._kind == "present", decimal
        return Sheet(self._name, cells, self._unit, header=self._kind, decimal=decimal)

    def _named(self, cells: pd.DataFrame) -> pd.DataFrame:
        names = {}
        for at, column in enumerate(cells.columns):
            heading = tidy(self._header[at]) if self._header else ""
            is_padding = (self._header or at == self.width - 1) and not heading
            if not (is_padding and all(map(is_blank, cells[column].cat.categories))):
                names[column] = heading or f"column_{at + 1}"
        counts = Counter(names.values())
        twice = [column for column, name in names.items() if counts[name] > 1]
        has_ends = best_matches(counts, ROLES["source"] + ROLES["target"])
        if self._reading.table == "social" and len(twice) == 2 and not has_ends:  # As LDBC has it.
            names |= dict(zip(twice, ("source", "target"), strict=True))
        for column, unit in zip(cells.columns, self._units, strict=False):
            if column in names and (unit := unit.strip(" ()[]")):
                self._reading.units[names[column]] = unit
        for heading, count in Counter(names.values()).items():
            if count > 1:
                raise InputError(
                    f"{self._name} has {count} columns called {shown(heading)}. Rename one."
                )
        return cells[list(names)].set_axis(pd.Index(list(names.values()), dtype=object), axis=1)


def _are_units(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row has no id and no number, but a unit such as `km` over a column of numbers."""
    if any(map(is_number, row)) or not below:
        return False
    numbers = {at for other in below for at, cell in enumerate(other) if is_number(cell)}
    over = [row[at].strip(" ()[]") for at in numbers if at < len(row) and not is_blank(row[at])]
    known = [unit for unit in over if is_unit(unit, spaced=False) or unit.startswith(("%", "deg"))]
    return bool(over) if row[0].strip() in ("", "-") else 2 * len(known) > len(over)


def _rows_equal_to(cells: pd.DataFrame, row: list[str]) -> Mask:
    equal = np.full(len(cells), bool(row))
    for (_, column), text in zip(cells.items(), row, strict=False):
        if not equal.any():
            break
        matches = column.cat.categories.str.strip() == text.strip()
        equal &= np.asarray(matches)[column.cat.codes]
    return equal


def _without(cells: pd.DataFrame, rows: Mask) -> pd.DataFrame:
    if not rows.any():
        return cells
    kept = cells[~rows]
    return pd.DataFrame({name: kept[name].cat.remove_unused_categories() for name in kept})


def _ends_in_totals(cells: pd.DataFrame, decimal: str) -> bool:
    """Whether the last row is called a total and is one, for an object may be called that too."""
    if len(cells) < 3 or not _TOTAL.fullmatch(str(cells.iloc[-1, 0]).strip()):
        return False
    for column in cells.columns[1:]:
        *parts, total = (read_number(text, decimal) for text in cells[column])
        if total and math.isclose(sum(filter(None, parts)), total, rel_tol=1e-6):
            return True
    return False
