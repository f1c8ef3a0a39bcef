"""A column of text on its way to a type. It gets one only if every value has it."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.importers.cells.ids import tidy
from toss_neo.importers.findings import Findings, and_more, shown
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import Sheet, distinct_text
from toss_neo.text.kinds import Kind

# Among numbers, these say that there is none. Among text they are text: NA is also Namibia.
NO_NUMBER = re.compile(r"nan|n/?a|null|none|-+|\?|#[a-z/0]+[!?]?", re.IGNORECASE)


class TextColumn:
    """The distinct values of one column, so that each is read once.

    Attributes:
        name: The property that the column becomes.
        written: The distinct values as they were written.
        texts: The same without the spaces around them.
    """

    def __init__(
        self, sheet: Sheet, heading: str, findings: Findings, options: Options, name: str
    ) -> None:
        self.sheet, self.heading, self.name = sheet, heading, name
        self.findings, self.options = findings, options
        self._codes, self.written = distinct_text(sheet.cells[heading])
        self.texts = [tidy(text) for text in self.written]
        self._marks = 0

    def by_row(self, values: "pd.Series[Any]") -> "pd.Series[Any]":
        """Spread a value for each distinct text over the rows."""
        return values.take(self._codes).reset_index(drop=True)

    def is_all_read(self, values: Sequence[object], what: str, *, majority: int = 3) -> bool:
        """Whether each text gave a value, or says that there is none.

        If `majority` times as many rows did as did not, the odd ones are worth a warning.
        """
        read = np.array([value is not None for value in values], dtype=bool)
        unread = ["" if done else text for text, done in zip(self.texts, read, strict=True)]
        marks = np.array([bool(text and NO_NUMBER.fullmatch(text)) for text in unread])[self._codes]
        words = np.array([bool(text) for text in unread])[self._codes] & ~marks
        if 0 < majority * words.sum() <= read[self._codes].sum():
            row = int(words.argmax())
            self.findings.warn(
                f"{self.sheet.place(row)}: {shown(self.written[self._codes[row]])} is not {what}"
                f"{and_more(words.sum())}, so all of the column {shown(self.heading)} stays text."
            )
        self._marks = int(marks.sum())
        return bool(read.any() and not words.any())

    def stays_text(self, reason: str) -> None:
        """Warn that the column gets no type."""
        self.findings.warn(
            f"{self.sheet.name}: the column {shown(self.heading)} stays text, since {reason}"
        )

    def becomes(self, kind: Kind) -> None:
        """Record that the column has got a type."""
        self.findings.count("marks such as n/a among numbers, left absent", self._marks, self.sheet)
        if kind.name:
            self.findings.kinds[self.name] = str(kind)
