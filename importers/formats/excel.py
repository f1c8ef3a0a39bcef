"""Excel workbooks. Their cells become text, so that they are read just as a CSV file's are."""

import datetime
import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from toss_neo.errors import InputError
from toss_neo.importers.formats.grid import Grid
from toss_neo.importers.formats.rows import Record
from toss_neo.importers.options import FileOptions
from toss_neo.importers.sheets.cells import as_text, is_blank
from toss_neo.importers.sheets.findings import Findings, listed, shown
from toss_neo.importers.sheets.header import ROWS_TO_LOOK_AT, find_start
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import TABLE_NAMES, TableName, best_matches
from toss_neo.progress import progress


def worksheet_names(data: bytes, name: str) -> list[str]:
    """The names of a workbook's sheets."""
    with _workbook(data, name) as book:
        return [sheet.title for sheet in book.worksheets]


def read_worksheet(
    data: bytes,
    name: str,
    title: str | None,
    table: TableName,
    options: FileOptions,
    findings: Findings,
) -> Sheet:
    """Read the sheet of this `title`, or else the one whose name or header suits the table."""
    decimal = options.decimal or "."
    with _workbook(data, name) as book:
        sheet = book[_choose(book, name, title, table, options)]
        rows, valueless = _rows(sheet, decimal)
    if valueless:
        _check_formulas(data, name, sheet.title, valueless)
    # A table may stand anywhere on its sheet, and a row ends at its last filled cell.
    left = min((next(at for at, cell in enumerate(row) if cell) for _, row in rows), default=0)
    right = max((len(row) for _, row in rows), default=0)
    rows = [(number, (row + [""] * right)[left:right]) for number, row in rows]
    grid = Grid(f"{name}#{sheet.title}", "row", rows[:ROWS_TO_LOOK_AT], table, options, findings)
    return grid.sheet(grid.collect(rows), decimal)


@contextmanager
def _workbook(data: bytes, name: str, *, results: bool = True) -> Iterator[Any]:
    import openpyxl  # It is slow to load, and most imports are of text.

    try:
        with warnings.catch_warnings():
            # It warns of each style and extension that it does not keep.
            warnings.filterwarnings("ignore", module="openpyxl")
            yield openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results)
    except InputError:
        raise
    except Exception as error:  # A damaged file fails in the zip, in the XML or anywhere after.
        raise InputError(
            f"{name} is not an Excel workbook that can be read ({shown(str(error))}). "
            "Save it as .xlsx or CSV. If it is a zip archive, unpack it."
        ) from None


def _choose(book: Any, name: str, title: str | None, table: TableName, options: FileOptions) -> str:
    titles: list[str] = [sheet.title for sheet in book.worksheets]
    if title is not None:
        found = [other for other in titles if other.casefold() == title.casefold()]
    elif not (found := best_matches(titles, TABLE_NAMES[table])):
        fits = {other: _fit(book[other], table, options) for other in titles}
        found = [other for other, fit in fits.items() if fit == max(fits.values())]
    if len(found) != 1:
        raise InputError(
            f"{name} has the sheets {listed(titles)}. Choose one with --{table} '{name}#SHEET'."
        )
    return found[0]


def _fit(sheet: Any, table: TableName, options: FileOptions) -> int:
    """2 for a sheet whose header names two of the table's columns, 0 for an empty one, else 1."""
    sheet.reset_dimensions()
    first = islice(filter(any, sheet.values), ROWS_TO_LOOK_AT)
    rows = [[as_text(value) for value in values] for values in first]
    rows = [row for row in rows if not all(map(is_blank, row))]
    return 1 + (find_start(rows, table, options).roles > 1) if rows else 0


def _rows(sheet: Any, decimal: str) -> tuple[list[Record], set[str]]:
    """The rows that are not blank, and the cells that the file lists with no value."""
    rows, valueless = [], set()
    with progress(f"Reading the sheet {sheet.title}", sheet.max_row) as advance:
        sheet.reset_dimensions()  # Some programs state a size that would cut the table short.
        for number, cells in enumerate(sheet.rows, start=1):
            row = [_text(cell.value, decimal) for cell in cells]
            while row and is_blank(row[-1]):
                row.pop()
            if row:
                rows.append((number, row))
            for cell in cells:
                if cell.value is None and cell.data_type == "n" and hasattr(cell, "coordinate"):
                    valueless.add(cell.coordinate)
            advance(1)
    return rows, valueless


def _check_formulas(data: bytes, name: str, title: str, valueless: set[str]) -> None:
    """A program that writes a formula leaves its result to Excel. Such a cell is no blank."""
    with _workbook(data, name, results=False) as book:
        book[title].reset_dimensions()
        for cell in chain.from_iterable(book[title].rows):
            if cell.data_type == "f" and cell.coordinate in valueless:
                raise InputError(
                    f"{name}#{title}: cell {cell.coordinate} has a formula but no result. "
                    "Open the workbook in a spreadsheet program, and save it."
                )


def _text(value: object, decimal: str) -> str:
    if isinstance(value, float):
        return as_text(value).replace(".", decimal)
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    return as_text(value)
