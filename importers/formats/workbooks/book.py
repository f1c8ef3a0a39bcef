"""What the readers of .xlsx, .xls and .ods have in common."""

import datetime
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple, Protocol

from toss_neo.errors import InputError
from toss_neo.importers.sheets.cells import as_text

# The number of a row, and its values.
Values = tuple[int, list[object]]

# In a number format, a quoted or escaped percent sign is only shown, and scales nothing.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')


class Book(Protocol):
    """An open workbook."""

    titles: list[str]

    def rows(self, title: str) -> Iterator[Values]:
        """The rows of one sheet."""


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
    if isinstance(value, datetime.datetime):
        return value.isoformat().removesuffix("T00:00:00")
    return as_text(value)


def no_result(place: str) -> InputError:
    """A program that writes a formula leaves its result to Excel. Such a cell is no blank."""
    return InputError(
        f"{place} has a formula but no result. "
        "Open the workbook in a spreadsheet program, and save it."
    )
