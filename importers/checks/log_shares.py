"""Count in how many of a log's periods each object gave a value for each task.

`reports` has the code of each row's `object` and `period`. The result has a row for each `object`
and `task`, with the share as `accuracy`.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.checks.log_columns import Long
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes, distinct_text
from toss_neo.importers.sheets.findings import Findings, Mask, and_more, listed, shown
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.missing import could_be_placeholder, placeholders, says_nothing
from toss_neo.importers.sheets.numbers import rounded_share
from toss_neo.importers.sheets.sheet import Sheet


def wide_shares(
    sheet: Sheet,
    tasks: Mapping[str, str],
    reports: pd.DataFrame,
    options: Options,
    findings: Findings,
) -> pd.DataFrame:
    """The shares of a log with a column for each task."""
    findings.file(sheet).task_columns |= tasks
    one_task = np.zeros(len(reports), dtype=np.int32)
    shares = [
        _shares(reports.assign(task=0), _given(sheet, heading, one_task, options, findings))
        for heading in tasks.values()
    ]
    _say_how(sheet, reports, findings)
    return pd.concat(part.assign(task=task) for task, part in zip(tasks, shares, strict=True))


def long_shares(
    sheet: Sheet, long: Long, reports: pd.DataFrame, options: Options, findings: Findings
) -> pd.DataFrame:
    """The shares of a log with a row for each measurement. `--task` chooses among them."""
    findings.roles(sheet, task=long.task, value=long.value)
    tasks = Ids("task", findings)
    codes = tasks.read(sheet, long.task)
    findings.check()
    given = np.ones(len(codes), dtype=bool)
    if long.value:
        given = _given(sheet, long.value, codes, options, findings)
    shares = _shares(reports.assign(task=codes), given)
    names = tasks.index()
    shares["task"] = names[shares["task"]]
    _say_how(sheet, reports, findings)
    for name in options.tasks.values():
        if name not in names:
            raise InputError(
                f"No row of {sheet.name} measures {shown(name)}. Its column {shown(long.task)} "
                f"has {listed(names.tolist())}."
            )
    chosen = [
        shares[shares["task"] == name].assign(task=task) for task, name in options.tasks.items()
    ]
    return pd.concat(chosen) if chosen else shares


def _shares(reports: pd.DataFrame, given: Mask) -> pd.DataFrame:
    is_first = ~reports.assign(given=given).duplicated()
    counts = (is_first & given).groupby([reports["task"], reports["object"]]).sum()
    shares = counts.index.to_frame(index=False)
    return shares.assign(accuracy=rounded_share(counts.to_numpy(), reports["period"].nunique()))


def _say_how(sheet: Sheet, reports: pd.DataFrame, findings: Findings) -> None:
    periods = reports["period"].nunique()
    findings.guess(sheet, f"An accuracy is the share of the {periods:,} periods with a value.")


def _given(sheet: Sheet, heading: str, tasks: Codes, options: Options, findings: Findings) -> Mask:
    """The rows with a value. A number such as -9999 is judged among the values of its own task."""
    codes, texts = distinct_text(sheet.cells[heading])
    given: Mask = ~np.array([says_nothing(text) for text in texts], dtype=bool)[codes]
    if "none" in options.missing:
        return given
    written = pd.Series(texts, dtype=str)
    written = written.str.replace(",", ".") if sheet.decimal == "," else written
    numbers = pd.to_numeric(written, errors="coerce").to_numpy(float, na_value=np.nan)[codes]
    marked = np.zeros(len(codes), dtype=bool)
    doubted = np.flatnonzero(np.isin(tasks, tasks[could_be_placeholder(numbers)]))
    for places in pd.Series(doubted).groupby(tasks[doubted]).indices.values():
        rows = doubted[places]
        marked[rows] = np.isin(numbers[rows], placeholders(numbers[rows]))
    if marked.any():
        row = int(marked.argmax())
        findings.count("marks for a missing value read as blank", marked.sum(), sheet)
        findings.warn(
            f"{sheet.place(row)}: {texts[codes[row]].strip()} under {shown(heading)} was read as "
            f"no value{and_more(marked.sum())}. Confirm that with --missing {numbers[row]:.12g}, "
            "or count it as a reading with --missing none."
        )
    return given & ~marked
