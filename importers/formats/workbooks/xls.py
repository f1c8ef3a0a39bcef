"""Excel's form until 2003, through xlrd, which tells percentages and errors from other cells."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from toss_neo.importers.formats.workbooks.book import Percentage, Values, is_percentage


class Xls:
    """An .xls workbook."""

    def __init__(self, data: bytes) -> None:
        self._book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.titles: list[str] = self._book.sheet_names()

    def rows(self, title: str) -> Iterator[Values]:
        """The rows of one sheet."""
        for number, cells in enumerate(self._book.sheet_by_name(title), start=1):
            yield number, [self._value(cell) for cell in cells]

    def _value(self, cell: Any) -> object:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER:
                style = self._book.format_map[self._book.xf_list[cell.xf_index].format_key]
                if is_percentage(style.format_str or ""):
                    return Percentage(cell.value)
            case xlrd.XL_CELL_DATE:
                moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
                return moment.time() if cell.value < 1 else moment
            case xlrd.XL_CELL_BOOLEAN:
                return bool(cell.value)
            case xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code[cell.value]
        return cell.value
