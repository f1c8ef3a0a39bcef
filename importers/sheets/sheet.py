"""One table as it was read, before its cells are given a meaning."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray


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
    """

    name: str
    cells: pd.DataFrame
    unit: str = "line"
    typed: bool = False
    exact: bool = False
    header: Literal["present", "absent", "doubtful"] = "present"
    decimal: str | None = "."
    spelled: bool = False

    @property
    def headings(self) -> list[str]:
        """The name of each column."""
        return list(self.cells.columns)

    def only(self, rows: NDArray[np.bool_]) -> Self:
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
