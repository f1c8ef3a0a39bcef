"""Turn a log of reports into the objects and accuracy tables.

A period is a day, an hour or whatever else the log's times are. An object's accuracy for a task
is the share of all the periods in which it gave a value for that task.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.checks import log_columns
from toss_neo.importers.checks.log_shares import long_shares, wide_shares
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes, distinct_text, rows_where
from toss_neo.importers.sheets.columns import is_constant, named_column
from toss_neo.importers.sheets.findings import Findings, and_more, listed, shown
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.missing import is_one_of, says_nothing
from toss_neo.importers.sheets.pairs import pack
from toss_neo.importers.sheets.sheet import Sheet

_PERIODS_TO_JUDGE_BY = 20


def split_reports(sheet: Sheet, options: Options, findings: Findings) -> tuple[Sheet, Sheet]:
    """The objects, with each column that never changes for an object, and their accuracy."""
    owner, times = log_columns.object_and_time(sheet, options)
    findings.roles(sheet, object=owner, time=" + ".join(times))
    ids = Ids("object", findings, is_loose=options.loose_ids)
    owners = ids.read(sheet, owner)
    reports = pd.DataFrame({"object": owners, "period": _periods(sheet, times, findings)})
    _warn_if_out_of_step(sheet, reports, findings)

    spare = [name for name in sheet.headings if name not in (owner, *times)]
    position = [name for name in log_columns.position_columns(sheet, options) if name in spare]
    spare = [name for name in spare if name not in position]
    measured = [name for name in spare if log_columns.could_be_measured(sheet, name, owners)]
    if long := log_columns.find_long(sheet, spare, measured, reports, options, findings):
        shares, used = long_shares(sheet, long, reports, options, findings), set(long)
    else:
        tasks = {task: named_column(sheet, name) for task, name in options.tasks.items()}
        tasks = tasks or {heading: heading for heading in measured}
        if not tasks:
            raise InputError(f"No column of {sheet.name} changes. Name the tasks with --task NAME.")
        shares, used = wide_shares(sheet, tasks, reports, options, findings), set(tasks.values())

    spare = [name for name in spare if name not in used]
    kept = [name for name in spare if is_constant(sheet, name, owners)]
    if left_out := [name for name in spare if name not in kept]:
        findings.guess(sheet, f"These columns were left out: {listed(left_out)}.")
    _, firsts = np.unique(owners, return_index=True)
    wanted = {*kept, *position} - used
    kept = [name for name in sheet.headings if name in wanted]
    objects = sheet.cells[[owner, *kept]].iloc[firsts].assign(**{owner: ids.index()})
    rows = _usual_rows(sheet, position, owners, ids, options, findings)
    for heading in set(position) & set(kept):
        objects[heading] = sheet.cells[heading].array[rows]
    shares.index = objects.index[shares["object"]]
    shares["object"] = ids.index()[shares["object"]]
    return replace(sheet, cells=objects), Sheet(sheet.name, shares, sheet.unit, typed=True)


def _periods(sheet: Sheet, headings: list[str], findings: Findings) -> Codes:
    """Each row's period, as a number from 0."""
    first, *others = (Ids("period", findings).read(sheet, heading) for heading in headings)
    findings.check()
    for part in others:
        first = pd.factorize(pack(first, part))[0]
    return first


def _warn_if_out_of_step(sheet: Sheet, reports: pd.DataFrame, findings: Findings) -> None:
    """Objects that each keep their own clock would all seem to miss most periods."""
    periods = reports["period"].nunique()
    if periods < _PERIODS_TO_JUDGE_BY or reports["object"].nunique() < 2:
        return
    if len(reports.drop_duplicates()) < 1.1 * periods:
        findings.warn(
            f"{sheet.name}: hardly any two objects report at the same time, so each seems to miss "
            f"most of the {periods:,} periods. Give a column of whole hours or days with "
            "--column time=NAME."
        )


def _usual_rows(
    sheet: Sheet, position: list[str], owners: Codes, ids: Ids, options: Options, findings: Findings
) -> Codes:
    """For each object, a row with the position that it gave most often. 0,0 is no position."""
    _, firsts = np.unique(owners, return_index=True)
    if all(is_constant(sheet, heading, owners) for heading in position):
        return firsts
    places = pd.DataFrame(
        {at: distinct_text(sheet.cells[name])[0] for at, name in enumerate(position)}
    )
    places["object"] = owners
    blank = np.logical_or.reduce([rows_where(sheet.cells[name], says_nothing) for name in position])
    no_fix = is_one_of(["0"], sheet.decimal)
    if not options.keep_zero:
        blank |= np.logical_and.reduce([rows_where(sheet.cells[name], no_fix) for name in position])
    places = places[~blank].assign(row=np.flatnonzero(~blank))
    counted = places.groupby([*range(len(position)), "object"])["row"].agg(["size", "max"])
    counted = counted.reset_index().sort_values(["size", "max"], ascending=False)
    again = counted["object"].duplicated()
    if len(moved := counted["object"][again].unique()):
        findings.warn(
            f"{sheet.name}: {shown(ids.index()[moved[0]])} gives several positions"
            f"{and_more(len(moved))}, and the most frequent was taken. To give the right ones, "
            "use --objects FILE."
        )
    rows = firsts.copy()
    rows[counted["object"][~again]] = counted["max"][~again]
    return rows
