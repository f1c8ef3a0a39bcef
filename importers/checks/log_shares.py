"""Count in how many of a log's periods each object gave a value for each task.

`reports` has the code of each row's `object` and `period`. The result has a row for each `object`
and `task`, with the share as `accuracy`.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.checks.log_columns import Long
from toss_neo.importers.checks.log_readings import readings
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.findings import Findings, Mask, listed, shown
from toss_neo.importers.sheets.ids import Ids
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
    reports = reports.assign(task=0)
    shares = [
        _shares(reports, readings(sheet, heading, reports, options, findings))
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
    reports = reports.assign(task=codes)
    given = np.ones(len(codes), dtype=bool)
    if long.value:
        given = readings(sheet, long.value, reports, options, findings)
    shares = _shares(reports, given)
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
