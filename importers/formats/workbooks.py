"""Workbooks: .xlsx, .xls and .ods. Their cells become text, and are read as those of CSV are."""

import datetime
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from functools import lru_cache
from itertools import chain, islice
from typing import IO, Any, NamedTuple, Protocol
from xml.etree.ElementTree import Element

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.formats import archives
from toss_neo.importers.formats.delimited.parsers import Record
from toss_neo.importers.formats.grid import Grid
from toss_neo.importers.formats.header import ROWS_TO_LOOK_AT, find_start
from toss_neo.importers.formats.xml_events import elements
from toss_neo.importers.options import Options
from toss_neo.importers.reading import Reading
from toss_neo.importers.sheet import Sheet, as_text, is_blank
from toss_neo.importers.vocabulary import TABLE_NAMES, best_matches
from toss_neo.limits import MAX_CELLS, MAX_COLUMNS
from toss_neo.progress import progress

_XLS = b"\xd0\xcf\x11\xe0"
MAGIC = (archives.MAGIC, _XLS)
# The number of a row, and its values.
Values = tuple[int, list[object]]

# In a number format, a quoted or escaped percent sign is only shown, and scales nothing.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_MOST_SPACES = 100  # A few bytes can ask for any number, and no real cell needs more.


class Book(Protocol):
    """An open workbook."""

    titles: list[str]

    def rows(self, title: str) -> Iterator[Values]:
        """The rows of one sheet."""


def worksheet_names(data: bytes, name: str) -> list[str]:
    """The names of a workbook's sheets."""
    with _workbook(data, name) as book:
        return book.titles


def read_worksheet(data: bytes, reading: Reading, options: Options, findings: Findings) -> Sheet:
    """Read the sheet that the reading names, or else the one whose name or header suits it."""
    name, decimal = reading.name, reading.decimal or "."
    with _workbook(data, name) as book:
        title = _choose(book, reading, options)
        reading.sheet = title if len(book.titles) > 1 else None
        with progress(f"Reading the sheet {title}"):
            rows = list(_rows(book, title, decimal))
    # A table may stand anywhere on its sheet, and a row ends at its last filled cell.
    left = min((next(at for at, cell in enumerate(row) if cell) for _, row in rows), default=0)
    right = max((len(row) for _, row in rows), default=0)
    if len(rows) * (right - left) > MAX_CELLS:
        raise InputError(f"{name}#{title} is over the limit of {MAX_CELLS:,} cells.")
    rows = [(number, (row + [""] * right)[left:right]) for number, row in rows]
    reading.name = f"{name}#{title}"
    grid = Grid("row", rows[:ROWS_TO_LOOK_AT], reading, options, findings)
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
    if data.startswith(_XLS):
        return Xls(data)
    with archives.open_archive(data, name) as archive:
        if "content.xml" in archive.namelist():
            return Ods(archive.open("content.xml"), name)

    return Xlsx(data, name)


def _choose(book: Book, reading: Reading, options: Options) -> str:
    name, title, table, titles = reading.name, reading.sheet, reading.table, book.titles
    if title is not None:
        found = [other for other in titles if other.casefold() == title.casefold()]
    elif not (found := titles if len(titles) == 1 else best_matches(titles, TABLE_NAMES[table])):
        fits = {other: _fit(book, other, reading, options) for other in titles}
        found = [other for other, fit in fits.items() if fit == max(fits.values())]
    if len(found) != 1:
        raise InputError(
            f"{name} has the sheets {listed(titles)}. Choose one with --{table} '{name}#SHEET'."
        )
    return found[0]


def _fit(book: Book, title: str, reading: Reading, options: Options) -> int:
    """2 for a sheet whose header names two of the table's columns, 0 for an empty one, else 1."""
    rows = []
    with suppress(InputError):  # It is raised again if this sheet is the one to read.
        for _, row in islice(_rows(book, title, "."), ROWS_TO_LOOK_AT):
            rows.append(row)
    return 1 + (find_start(rows, reading, options).roles > 1) if rows else 0


def _rows(book: Book, title: str, decimal: str) -> Iterator[Record]:
    """The rows that are not blank, each up to its last filled cell."""
    for number, values in book.rows(title):
        row = [cell_text(value, decimal) for value in values]
        while row and is_blank(row[-1]):
            row.pop()
        if row:
            yield number, row


class Percentage(NamedTuple):
    """A number that is stored as 0.85 and shown as 85%."""

    share: float


@lru_cache(maxsize=1000)
def is_percentage(number_format: str) -> bool:
    """Whether an Excel number format shows a number as a percentage."""
    return "%" in _LITERAL.sub("", number_format)


def cell_text(value: object, decimal: str) -> str:
    """A value as a CSV file with this decimal mark would hold it."""
    if isinstance(value, Percentage):
        return f"{Decimal(repr(value.share)).scaleb(2):f}%".replace(".", decimal)
    if isinstance(value, float):
        return as_text(value).replace(".", decimal)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    return as_text(value)


def no_result(place: str) -> InputError:
    """A program that writes a formula leaves its result to Excel. Such a cell is no blank."""
    return InputError(
        f"{place} has a formula but no result. "
        "Open the workbook in a spreadsheet program, and save it."
    )


class Xlsx:
    """An .xlsx or .xlsm workbook."""

    def __init__(self, data: bytes, name: str) -> None:
        self._data, self._name = data, name
        self._book = self._load(results=True)
        self.titles: list[str] = [sheet.title for sheet in self._book.worksheets]

    def rows(self, title: str) -> Iterator[Values]:
        """The rows of one sheet. After the last, a formula with no result is refused."""
        valueless = set()
        for number, cells in enumerate(_cells(self._book, title), start=1):
            yield number, [_xlsx_value(cell) for cell in cells]
            for cell in cells:
                if cell.value is None and cell.data_type == "n" and hasattr(cell, "coordinate"):
                    valueless.add(cell.coordinate)
        if valueless:
            for cell in chain.from_iterable(_cells(self._load(results=False), title)):
                if cell.data_type == "f" and cell.coordinate in valueless:
                    raise no_result(f"{self._name}#{title}: cell {cell.coordinate}")

    def _load(self, *, results: bool) -> Any:
        import openpyxl  # Slow to load, and most imports are of text.

        return openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=results)


def _cells(book: Any, title: str) -> Any:
    book[title].reset_dimensions()  # Some programs state a size that would cut the table short.
    return book[title].rows


def _xlsx_value(cell: Any) -> object:
    if type(cell.value) in (int, float) and is_percentage(cell.number_format):
        return Percentage(cell.value)
    if isinstance(cell.value, str):  # XML cannot hold control characters, so they are escaped.
        return re.sub("_x(00[01][0-9A-F])_", lambda found: chr(int(found[1], 16)), cell.value)
    return cell.value


class Xls:
    """An .xls workbook."""

    def __init__(self, data: bytes) -> None:
        import xlrd

        self._book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.titles: list[str] = self._book.sheet_names()

    def rows(self, title: str) -> Iterator[Values]:
        """The rows of one sheet."""
        for number, cells in enumerate(self._book.sheet_by_name(title), start=1):
            yield number, [self._value(cell) for cell in cells]

    def _value(self, cell: Any) -> object:
        import xlrd

        style = self._book.format_map[self._book.xf_list[cell.xf_index].format_key].format_str or ""
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE if re.match(r"(?i)\[[hms]+\]", style):
                return datetime.timedelta(days=cell.value)
            case xlrd.XL_CELL_NUMBER if is_percentage(style):
                return Percentage(cell.value)
            case xlrd.XL_CELL_DATE:
                moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
                return moment.time() if cell.value < 1 else moment
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code[cell.value]
        return cell.value


class Ods:
    """An .ods workbook. Its XML is read here, to count repeated cells before they are made."""

    def __init__(self, content: IO[bytes], name: str) -> None:
        # A row is kept once, with its number and how many times it stands there.
        self._sheets: dict[str, list[tuple[int, int, list[object]]]] = {}
        rows, number, cells = [], 1, 0
        for element, around in elements(content, name, "an .ods workbook"):
            if element.tag == "table-row":
                times = max(1, int(element.get(f"{_TABLE}number-rows-repeated", 1)))
                if values := _ods_row(element, f"{name}: row {number}"):
                    rows.append((number, times, values))
                if (cells := cells + times * len(values)) > MAX_CELLS:
                    raise InputError(f"{name} is over the limit of {MAX_CELLS:,} cells.")
                number += times
                element.clear()
            elif element.tag == "table":
                if around and around[-1].tag == "spreadsheet":
                    self._sheets[element.get(f"{_TABLE}name", "")] = rows
                rows, number = [], 1
        self.titles = list(self._sheets)

    def rows(self, title: str) -> Iterator[Values]:
        """The rows of one sheet."""
        for first, times, values in self._sheets[title]:
            yield from ((number, values) for number in range(first, first + times))


def _ods_row(row: Element, place: str) -> list[object]:
    """A row up to its last filled cell."""
    values: list[object] = []
    column = 0
    for cell in row:
        times = max(1, int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        if (value := _ods_value(cell, place)) != "":
            if column + times > MAX_COLUMNS:
                raise InputError(f"{place} is over the limit of {MAX_COLUMNS:,} columns.")
            values += [None] * (column - len(values)) + [value] * times
        column += times
    return values


def _ods_value(cell: Element, place: str) -> object:
    kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall("p")
    match "error" if cell.get(f"{_CALC}value-type") == "error" else kind:
        case "float" | "currency":
            return float(cell.attrib[f"{_OFFICE}value"])
        case "percentage":
            return Percentage(float(cell.attrib[f"{_OFFICE}value"]))
        case "date":
            return cell.attrib[f"{_OFFICE}date-value"].removesuffix("T00:00:00")
        case "boolean":
            return cell.attrib[f"{_OFFICE}boolean-value"].lower() == "true"
        case None if not paragraphs and cell.get(f"{_TABLE}formula"):
            raise no_result(place)
    return "\n".join(map(_ods_text, paragraphs)) or cell.get(f"{_OFFICE}string-value", "")


def _ods_text(element: Element) -> str:
    match element.tag:
        case "s":
            return " " * min(int(element.get(f"{_TEXT}c", 1)), _MOST_SPACES)
        case "tab":
            return "\t"
        case "line-break":
            return "\n"
    return (element.text or "") + "".join(
        _ods_text(inner) + (inner.tail or "") for inner in element
    )
