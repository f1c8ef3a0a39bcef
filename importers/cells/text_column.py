"""A column of text whose type is being decided. It gets one only if every value has it."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from toss_neo.importers.cells.ids import tidy
from toss_neo.importers.findings import Findings, and_more, shown
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import Sheet, distinct_text

# Among numbers, these say that there is none. Among text they are text: NA is also Namibia.
NO_NUMBER = re.compile(r"nan|n/?a|null|none|-+|\?|#[a-z/0]+[!?]?", re.IGNORECASE)


class TextColumn:
    """The distinct values of one column as they were `written`, and the `reading` to fill in."""

    def __init__(self, sheet: Sheet, heading: str, findings: Findings, options: Options) -> None:
        self.sheet, self.heading, self.findings, self.options = sheet, heading, findings, options
        self.reading = sheet.reading.column(heading)
        self._codes, self.written = distinct_text(sheet.cells[heading])

    @cached_property
    def texts(self) -> list[str]:
        """The values without the spaces around them."""
        return [tidy(text) for text in self.written]

    def is_all_read(self, values: Sequence[object], what: str, *, majority: int = 3) -> bool:
        """Whether each text gave a value, or says that there is none.

        If `majority` times as many rows did as did not, the odd ones are worth a warning.
        """
        read = np.array([value is not None for value in values], dtype=bool)
        unread = ["" if done else text for text, done in zip(self.texts, read, strict=True)]
        is_word = [bool(text) and not NO_NUMBER.fullmatch(text) for text in unread]
        words = np.array(is_word)[self._codes]
        if 0 < majority * words.sum() <= read[self._codes].sum():
            row = int(words.argmax())
            self.findings.warn(
                f"{self.sheet.place(row)}: {shown(self.written[self._codes[row]])} is not {what}"
                f"{and_more(words.sum())}, so all of the column {shown(self.heading)} stays text. "
                "If that stands for no value, name it with --missing."
            )
        return bool(read.any() and not words.any())

    def stays_text(self, reason: str) -> None:
        """Warn that the column gets no type."""
        self.findings.warn(
            f"{self.sheet.name}: the column {shown(self.heading)} stays text, since {reason}"
        )
