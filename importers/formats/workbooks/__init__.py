"""Workbooks. Their cells become text, so that they are read just as a CSV file's are."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice

from toss_neo.errors import InputError
from toss_neo.importers.formats import archives
from toss_neo.importers.formats.grid import Grid
from toss_neo.importers.formats.rows import Record
from toss_neo.importers.formats.workbooks.book import Book, cell_text
from toss_neo.importers.options import FileOptions
from toss_neo.importers.sheets.cells import is_blank
from toss_neo.importers.sheets.findings import Findings, listed, shown
from toss_neo.importers.sheets.header import ROWS_TO_LOOK_AT, find_start
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import TABLE_NAMES, TableName, best_matches
from toss_neo.limits import MAX_CELLS
from toss_neo.progress import progress

_XLS = b"\xd0\xcf\x11\xe0"
MAGIC = (archives.MAGIC, _XLS)


def worksheet_names(data: bytes, name: str) -> list[str]:
    """The names of a workbook's sheets."""
    with _workbook(data, name) as book:
        return book.titles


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
        title = _choose(book, name, title, table, options)
        with progress(f"Reading the sheet {title}"):
            rows = list(_rows(book, title, decimal))
    # A table may stand anywhere on its sheet, and a row ends at its last filled cell.
    left = min((next(at for at, cell in enumerate(row) if cell) for _, row in rows), default=0)
    right = max((len(row) for _, row in rows), default=0)
    if len(rows) * (right - left) > MAX_CELLS:
        raise InputError(f"{name}#{title} is over the limit of {MAX_CELLS:,} cells.")
    rows = [(number, (row + [""] * right)[left:right]) for number, row in rows]
    grid = Grid(f"{name}#{title}", "row", rows[:ROWS_TO_LOOK_AT], table, options, findings)
    return grid.sheet(grid.collect(rows), decimal)


@contextmanager
def _workbook(data: bytes, name: str) -> Iterator[Book]:
    try:
        with warnings.catch_warnings():
            # It warns of each style and extension that it does not keep.
            warnings.filterwarnings("ignore", module="openpyxl")
            yield _open(data, name)
    except InputError:
        raise
    except Exception as error:  # A damaged file fails in the zip, in the XML or anywhere after.
        raise InputError(
            f"{name} is not a workbook that can be read ({shown(str(error))}). "
            "Save it as .xlsx with no password, or as CSV."
        ) from None


def _open(data: bytes, name: str) -> Book:
    # The libraries are slow to load, and most imports are of text.
    if data.startswith(_XLS):
        from toss_neo.importers.formats.workbooks.xls import Xls

        return Xls(data)
    with archives.open_archive(data, name) as archive:
        if "content.xml" in archive.namelist():
            from toss_neo.importers.formats.workbooks.ods import Ods

            return Ods(archive.open("content.xml"), name)
    from toss_neo.importers.formats.workbooks.xlsx import Xlsx

    return Xlsx(data, name)


def _choose(
    book: Book, name: str, title: str | None, table: TableName, options: FileOptions
) -> str:
    titles = book.titles
    if title is not None:
        found = [other for other in titles if other.casefold() == title.casefold()]
    elif not (found := titles if len(titles) == 1 else best_matches(titles, TABLE_NAMES[table])):
        fits = {other: _fit(book, other, table, options) for other in titles}
        found = [other for other, fit in fits.items() if fit == max(fits.values())]
    if len(found) != 1:
        raise InputError(
            f"{name} has the sheets {listed(titles)}. Choose one with --{table} '{name}#SHEET'."
        )
    return found[0]


def _fit(book: Book, title: str, table: TableName, options: FileOptions) -> int:
    """2 for a sheet whose header names two of the table's columns, 0 for an empty one, else 1."""
    rows = []
    with suppress(InputError):  # It is raised again if this sheet is the one to read.
        for _, row in islice(_rows(book, title, "."), ROWS_TO_LOOK_AT):
            rows.append(row)
    return 1 + (find_start(rows, table, options).roles > 1) if rows else 0


def _rows(book: Book, title: str, decimal: str) -> Iterator[Record]:
    """The rows that are not blank, each up to its last filled cell."""
    for number, values in book.rows(title):
        row = [cell_text(value, decimal) for value in values]
        while row and is_blank(row[-1]):
            row.pop()
        if row:
            yield number, row
