"""Ids that are different text, but that a person would take for the same."""

import re
import unicodedata
from collections.abc import Iterable

import pandas as pd

from toss_neo.importers.sheets.findings import Findings, shown
from toss_neo.importers.sheets.sheet import Sheet

# A whole number, as a spreadsheet or a column of floats may have spelt it.
_WHOLE = r"^(-?)0*([0-9]+?)(?:[.,]0+)?$"


def loose(ids: "pd.Series[str]") -> "pd.Series[str]":
    """Ids with no capitals, and whole numbers with no leading zeros and no `.0`."""
    return ids.str.lower().str.replace(_WHOLE, r"\1\2", regex=True)


def loose_text(text: str) -> str:
    """As `loose`, for one id."""
    return re.sub(_WHOLE, r"\1\2", text.lower())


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
