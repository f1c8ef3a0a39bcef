"""Tell a log's readings from the values that a broken sensor sends in their place."""

import shlex

import numpy as np
import pandas as pd

from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes, distinct_text
from toss_neo.importers.sheets.findings import Findings, Mask, and_more, shown
from toss_neo.importers.sheets.missing import could_be_placeholder, placeholders, says_nothing
from toss_neo.importers.sheets.numbers import Floats, is_number
from toss_neo.importers.sheets.sheet import Sheet

_TIMES_THE_LARGEST = 10


def readings(
    sheet: Sheet, heading: str, reports: pd.DataFrame, options: Options, findings: Findings
) -> Mask:
    """The rows with a value in a column. `reports` has each row's `object` and `task`."""
    codes, texts = distinct_text(sheet.cells[heading])
    given: Mask = ~np.array([says_nothing(text) for text in texts], dtype=bool)[codes]
    if "none" in options.missing:
        return given
    written = pd.Series(texts, dtype=object)
    written = written.str.replace(",", ".") if sheet.decimal == "," else written
    numbers = pd.to_numeric(written, errors="coerce").to_numpy(float, na_value=np.nan)[codes]

    def warn(rows: Mask, what: str, advice: str) -> None:
        if rows.any():
            row = int(rows.argmax())
            text = texts[codes[row]].strip()
            findings.warn(
                f"{sheet.place(row)}: {shown(text)} under {shown(heading)} {what}"
                f"{and_more(rows.sum())}. {advice.format(shlex.quote(text[:60]))}"
            )

    marked = _placeholders(numbers, reports["task"].to_numpy())
    findings.count("marks for a missing value read as blank", marked.sum(), sheet)
    warn(
        marked,
        "was read as no value",
        "Confirm that with --missing {}, or count it as a reading with --missing none.",
    )
    advice = "If it is none, use --missing {}. If it is one, use --missing none."
    stuck = _stuck(np.where(marked, np.nan, numbers), reports)
    warn(stuck, "is all that its object sends, yet was counted as a reading", advice)
    words = given & np.isnan(numbers)
    if words.any() and not is_number(texts[codes[words.argmax()]]):
        has_numbers = (
            pd.Series(~np.isnan(numbers)).groupby(reports["task"]).transform("mean") >= 0.5
        )
        warn(words & has_numbers.to_numpy(), "is no number, yet was counted as a reading", advice)
    return given & ~marked


def _placeholders(numbers: Floats, tasks: Codes) -> Mask:
    """A number such as -9999 is judged among the values of its own task."""
    marked = np.zeros(len(numbers), dtype=bool)
    doubted = np.flatnonzero(np.isin(tasks, tasks[could_be_placeholder(numbers)]))
    for places in pd.Series(doubted).groupby(tasks[doubted]).indices.values():
        rows = doubted[places]
        marked[rows] = np.isin(numbers[rows], placeholders(numbers[rows]))
    return marked


def _stuck(numbers: Floats, reports: pd.DataFrame) -> Mask:
    """The rows of an object that repeats one number, of a sign or size that no other reaches."""
    values = pd.Series(numbers)
    own = values.groupby([reports["task"], reports["object"]])
    varies = own.transform("min") < own.transform("max")
    repeats = ~varies & (own.transform("count") > 1)
    if not repeats.any():
        return repeats.to_numpy()
    others = values.where(varies).groupby(reports["task"])
    low, high = others.transform("min"), others.transform("max")
    is_huge = values.abs() > _TIMES_THE_LARGEST * np.maximum(low.abs(), high.abs())
    return np.asarray(repeats & (is_huge | ((values < 0) & (low >= 0))))
