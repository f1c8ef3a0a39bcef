"""Ids stay as typed. Unless told otherwise, the one change is to what nobody can see."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

import numpy as np
import pandas as pd

from toss_neo.importers.findings import Findings, and_more, shown
from toss_neo.importers.options import Unknown
from toss_neo.importers.sheet import Codes, Mask, Sheet, distinct_text
from toss_neo.limits import MAX_ID_CHARS

# The codes of rows that name no id in the list.
FAULTY = -1
UNKNOWN = -2

_INVISIBLE = " \t\r\n\0\u00a0\u2007\u2009\u200b\u202f\u3000\ufeff"
_SURROGATE = re.compile("[\ud800-\udfff]")
_ROUNDED = re.compile(r"\d\.\d+[eE]\+\d\d")
# A whole number, as a spreadsheet or a column of floats may have spelt it.
_WHOLE = r"^(-?)0*([0-9]+?)(?:[.,]0+)?$"


def tidy(text: str) -> str:
    """Text with no space around it, plain spaces inside it, and accents joined to letters."""
    return unicodedata.normalize("NFC", text.strip(_INVISIBLE).replace("\u00a0", " "))


def is_unicode(text: str) -> bool:
    """Whether text can be stored. Half of a surrogate pair cannot."""
    return text.isascii() or not _SURROGATE.search(text)


class Ids:
    """The ids of the objects, or of the tasks. Each has a code: its place in the list.

    With `is_loose`, spellings that `loose` makes equal are one id, as it was first spelt.

    Attributes:
        declared: How many of the first ids the objects table listed.
    """

    def __init__(self, kind: str, findings: Findings, *, is_loose: bool = False) -> None:
        self.declared = 0
        self._kind = kind
        self._findings = findings
        self._codes: dict[str, int] = {}
        self._spellings: dict[str, str] | None = {} if is_loose else None
        self._named: list[tuple[str, Codes]] = []
        self._unknown: Unknown = "add"
        self._declared_in = ""

    def __len__(self) -> int:
        return len(self._codes)

    def index(self) -> "pd.Index[str]":
        """Every id, by its code."""
        return pd.Index(list(self._codes), dtype=str)

    def named_in(self) -> dict[str, Mask]:
        """For each file, whether it names each id."""
        marks = {name: np.zeros(len(self), dtype=bool) for name, _ in self._named}
        for name, codes in self._named:
            marks[name][codes] = True
        return marks

    def add(self, ids: Iterable[str]) -> None:
        """Add ids exactly as they are."""
        for text in ids:
            self._codes.setdefault(text, len(self._codes))

    def declare(self, sheet: Sheet, heading: str, unknown: Unknown) -> Codes:
        """Take the ids of the objects table. `unknown` says what becomes of any other later."""
        _, texts = distinct_text(sheet.cells[heading])
        twins = [] if sheet.exact else _twins(texts)
        if twins:
            self._findings.warn(
                f"{sheet.name} lists ids that differ only in spaces or in how an accent is "
                f"stored, such as {twins[0]!a}. They stay separate objects, exactly as typed."
            )
        codes = self.read(sheet, heading, as_typed=frozenset(twins))
        self._unknown, self._declared_in = unknown, sheet.name
        self.declared = len(self)
        return codes

    def read(
        self,
        sheet: Sheet,
        heading: str,
        edges: Mask | None = None,
        as_typed: frozenset[str] = frozenset(),
    ) -> Codes:
        """The code of each row's id. Only in rows marked as `edges` must the id be a known one."""
        column = sheet.cells[heading]
        if column.dtype == object:
            several = [isinstance(value, list | dict | set | np.ndarray) for value in column]
            cause = f"the {self._kind} id is a list or a mapping. Give each its own row"
            self._findings.fault(sheet, np.array(several, dtype=bool), lambda _: cause)
        rows, texts = distinct_text(column)
        codes = np.array([self._codes.get(text, UNKNOWN) for text in texts], dtype=np.int32)
        # A categorical column may list values that no row has.
        used = np.zeros(len(texts), dtype=bool)
        used[rows] = True
        tidied, rounded = np.zeros_like(used), np.zeros_like(used)
        for at in np.flatnonzero(used & (codes == UNKNOWN)).tolist():
            text = texts[at] if sheet.exact or texts[at] in as_typed else tidy(texts[at])
            codes[at] = self._code(text)
            if text != texts[at] and codes[at] >= 0:
                tidied[at] = True
            if "+" in text and not sheet.exact and _ROUNDED.fullmatch(text):
                rounded[at] = True
        found = codes[rows]
        self._named.append((sheet.name, codes[used & (codes >= 0)]))

        def typed(row: int) -> str:
            return texts[int(rows[row])]

        self._findings.fault(sheet, found == FAULTY, lambda row: self._flaw(typed(row)))
        if self._unknown == "refuse":
            self._findings.fault(
                sheet,
                (found == UNKNOWN) & (True if edges is None else edges),
                lambda row: f"{shown(typed(row))} is not in {self._declared_in}",
                self._advice([texts[at] for at in np.flatnonzero(used & (codes == UNKNOWN))[:100]]),
            )
        if tidied.any():
            row, count = int(tidied[rows].argmax()), tidied[rows].sum()
            self._findings.count("ids with invisible differences mended", count, sheet)
            self._findings.doubt(
                sheet,
                f"{sheet.place(row)}: the {self._kind} {typed(row)!a} was read as "
                f"{tidy(typed(row))!a}{and_more(count)}.",
            )
        if rounded.any():
            row = int(rounded[rows].argmax())
            self._findings.warn(
                f"{sheet.place(row)}: the {self._kind} {shown(typed(row))} looks like a long "
                "number that has lost digits. Store such ids as text where they come from."
            )
        return found

    def _code(self, text: str) -> int:
        if not text or len(text) > MAX_ID_CHARS or not is_unicode(text):
            return FAULTY
        if self._spellings is not None:
            text = self._spellings.setdefault(
                loose_text(text), re.sub(r"^(-?\d+)\.0+$", r"\1", text)
            )
        if self._unknown == "add":
            return self._codes.setdefault(text, len(self._codes))
        return self._codes.get(text, UNKNOWN)

    def _advice(self, unknown: list[str]) -> str:
        if unknown and loose(pd.Series(self.index())).isin(list(map(loose_text, unknown))).any():
            return "If ids such as 2, 02 and 2.0, or Ann and ann, are one object, use --loose-ids."
        return (
            "Add the missing objects with --unknown add, or drop their edges with --unknown drop."
        )

    def _flaw(self, text: str) -> str:
        if len(text) > MAX_ID_CHARS:
            return f"the {self._kind} id is over the limit of {MAX_ID_CHARS:,} characters"
        if not is_unicode(text):
            return f"the {self._kind} id {shown(text)} is not valid Unicode"
        return f"the {self._kind} id is blank"


def _twins(texts: list[str]) -> list[str]:
    """The spellings that tidying would merge, untidy ones first."""
    untidy = {text: tidied for text in texts if (tidied := tidy(text)) != text and tidied}
    spellings = Counter(untidy.values())
    spellings.update(spellings.keys() & texts if untidy else ())
    return [text for text, tidied in untidy.items() if spellings[tidied] > 1]


def loose(ids: "pd.Series[str]") -> "pd.Series[str]":
    """Ids with no capitals, wide letters or final point, and numbers with no leading 0 or `.0`."""
    plain = ids.str.normalize("NFKC").str.lower().str.rstrip(".,;")
    return plain.str.replace(_WHOLE, r"\1\2", regex=True)


def loose_text(text: str) -> str:
    """As `loose`, for one id."""
    return re.sub(_WHOLE, r"\1\2", unicodedata.normalize("NFKC", text).lower().rstrip(".,;"))


def warn_of_lookalikes(sheet: Sheet, tasks: Iterable[str], findings: Findings) -> None:
    """Point out tasks such as `Rainfall` and `rainfall`, which a query would not add up."""
    seen: dict[str, str] = {}
    for task in tasks:
        other = seen.setdefault(unicodedata.normalize("NFKC", task).casefold().rstrip("."), task)
        if other != task:
            findings.warn(
                f"{sheet.name} has both {shown(other)} and {shown(task)}, which stay separate "
                "tasks. If they are one, spell them alike."
            )
            return
