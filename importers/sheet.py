"""One table as it was read, before its cells are given a meaning.

A column is handled as its distinct values, so that the work on a long table is done once a value.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toss_neo.importers.reading import Reading

Mask = NDArray[np.bool_]
Floats = NDArray[np.float64]
Codes = NDArray[np.signedinteger[Any]]


@dataclass(frozen=True, eq=False)
class Sheet:
    """Cells from any source, and what is needed to read them and to point at a bad one.

    Attributes:
        name: The file, worksheet or frame, as the user knows it.
        cells: Columns under the user's own headings. The index numbers the lines or rows.
        unit: What the index counts.
        typed: Whether the values have types of their own. If not, all are text as it was typed.
        exact: Whether ids were written by a program, so that even a space around one is meant.
        spelled: Whether text may spell a date or an amount, even though the sheet is `exact`.
        header: `absent` columns are known by position alone. So are `doubtful` ones, but the
            first row may yet turn out to be a header in words that we do not know.
        decimal: The decimal mark, or None if `1,234` could be read either way.
        reading: What its columns mean, as far as that is decided.
    """

    name: str
    cells: pd.DataFrame
    unit: str = "line"
    typed: bool = False
    exact: bool = False
    header: Literal["present", "absent", "doubtful"] = "present"
    decimal: str | None = "."
    spelled: bool = False
    reading: Reading = field(default_factory=Reading)

    @property
    def headings(self) -> list[str]:
        """The name of each column."""
        return list(self.cells.columns)

    def only(self, rows: Mask) -> Self:
        """These rows alone, with no trace of the other rows' values."""
        if rows.all():
            return self
        cells = self.cells[rows].copy(deep=False)
        for heading in cells.select_dtypes("category"):
            cells[heading] = cells[heading].cat.remove_unused_categories()
        return replace(self, cells=cells)

    def label(self, row: int) -> str:
        """What the user calls the row at this position, such as `line 12`."""
        return f"{self.unit} {self.cells.index[row]}"

    def place(self, row: int) -> str:
        """The file and the line of the row at this position."""
        return f"{self.name}, {self.label(row)}"


class StoredLinks(Sheet):
    """Links as a database held them. Each row is one link, and none is dropped for its values."""


def distinct_text(column: "pd.Series[Any]") -> tuple[Codes, list[str]]:
    """Each row's position in a list of the column's values as text. A missing value is blank."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes, values = column.cat.codes.to_numpy(), column.cat.categories
    elif column.dtype == object:
        # As text first: to a dictionary 1 and True are one value, and a list is none.
        seen: dict[str, int] = {}
        rows = [seen.setdefault(as_text(value), len(seen)) for value in column]
        return np.array(rows, dtype=np.int32), list(seen)
    else:
        codes, distinct = column.factorize()
        values = pd.Index(distinct)
    if isinstance(values.dtype, pd.StringDtype):
        texts = values.tolist()
    else:
        texts = [as_text(value) for value in scalars(values)]
    if (codes < 0).any():
        codes = codes.astype(np.int32)
        codes[codes < 0] = len(texts)
        texts.append("")
    return np.asarray(codes), texts


def scalars(values: "pd.Series[Any] | pd.Index[Any]") -> Iterable[Any]:
    """Each value. A float32 stays one: widened, 0.7 would be 0.699999988, and fail a tau of 0.7."""
    if str(values.dtype) == "float[pyarrow]":
        return [*values.to_numpy(np.float32, na_value=np.nan)]
    return list(values.array)


def rows_where(column: "pd.Series[Any]", test: Callable[[str], object]) -> Mask:
    """The rows whose text passes the test."""
    codes, texts = distinct_text(column)
    return np.array([bool(test(text)) for text in texts], dtype=bool)[codes]


def is_blank(text: str) -> bool:
    """Whether a cell shows nothing."""
    return not text or text.isspace()


def is_missing(value: object) -> bool:
    """Whether a value is one of the ways in which Python, numpy and pandas say nothing."""
    return bool(pd.api.types.is_scalar(value) and pd.isna(value))


def as_text(value: object) -> str:
    """A value as a person would type it. A whole number that became a float loses its `.0`.

    >>> as_text(7.0), as_text(np.float32(0.7)), as_text(None)
    ('7', '0.7', '')
    """
    if isinstance(value, str):
        return str(value)
    if is_missing(value):
        return ""
    # From 16 digits on a float has lost some, and its exponent shows that.
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value)) if abs(float(value)) < 1e15 else f"{value:.14e}"
    if isinstance(value, bytes):
        return value.decode("utf-8", "surrogateescape")
    return str(value)
