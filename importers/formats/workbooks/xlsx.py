"""Excel's present form, through openpyxl."""

import io
from collections.abc import Iterator
from itertools import chain
from typing import Any

import openpyxl

from toss_neo.importers.formats.workbooks.book import Percentage, Values, is_percentage, no_result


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
            yield number, [_value(cell) for cell in cells]
            for cell in cells:
                if cell.value is None and cell.data_type == "n" and hasattr(cell, "coordinate"):
                    valueless.add(cell.coordinate)
        if valueless:
            for cell in chain.from_iterable(_cells(self._load(results=False), title)):
                if cell.data_type == "f" and cell.coordinate in valueless:
                    raise no_result(f"{self._name}#{title}: cell {cell.coordinate}")

    def _load(self, *, results: bool) -> Any:
        return openpyxl.load_workbook(io.BytesIO(self._data), read_only=True, data_only=results)


def _cells(book: Any, title: str) -> Any:
    book[title].reset_dimensions()  # Some programs state a size that would cut the table short.
    return book[title].rows


def _value(cell: Any) -> object:
    if type(cell.value) in (int, float) and is_percentage(cell.number_format):
        return Percentage(cell.value)
    return cell.value
