"""Turn a log of reports into the objects and accuracy tables.

A period is a day, an hour or whatever else the log's times are. An object's accuracy for a task
is the share of all the periods in which it gave a value for that task.
"""

import shlex
from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.ids import Ids
from toss_neo.importers.cells.missing import (
    could_be_placeholder,
    is_one_of,
    placeholders,
    says_nothing,
)
from toss_neo.importers.cells.numbers import rounded_share
from toss_neo.importers.cells.pairs import pack
from toss_neo.importers.findings import Findings, and_more, listed, shown
from toss_neo.importers.logs.columns import position_columns
from toss_neo.importers.objects.table import first_rows
from toss_neo.importers.options import Options
from toss_neo.importers.reading import UNUSED, Reading
from toss_neo.importers.roles import is_constant
from toss_neo.importers.sheet import Codes, Floats, Mask, Sheet, distinct_text, rows_where
from toss_neo.text.numbers import is_number

_OFFLINE = ("unavailable", "unknown")  # As Home Assistant writes no reading.
# Rules of thumb: a short log may be out of step by chance, and a tenfold reading is no weather.
_PERIODS_TO_JUDGE_BY = 20
_TIMES_THE_LARGEST = 10


def read_log(sheet: Sheet, options: Options, findings: Findings) -> tuple[Sheet, Sheet]:
    """The objects, with each column that never changes for an object, and their accuracy."""
    reading, (owner, *times) = sheet.reading, sheet.reading.headings("object", "time")
    ids = Ids("object", findings, is_loose=options.loose_ids)
    owners = ids.read(sheet, owner)
    reports = pd.DataFrame({"object": owners, "period": _periods(sheet, times, findings)})
    _warn_if_out_of_step(sheet, reports, findings)

    read = _long_shares if reading.heading("task") else _wide_shares
    shares = read(sheet, reports, options, findings)
    periods = reports["period"].nunique()
    findings.guess(sheet, f"An accuracy is the share of the {periods:,} periods with a value.")

    used = {owner, *times, *reading.headings("task", "value", UNUSED), *reading.tasks.values()}
    position = [name for name in position_columns(sheet, options) if name not in used]
    kept = [name for name in sheet.headings if name not in used]
    firsts = first_rows(sheet, [name for name in kept if name not in position], owners)
    objects = sheet.cells[[owner, *kept]].iloc[firsts].assign(**{owner: ids.index()})
    rows = _usual_rows(sheet, position, owners, ids, options, findings)
    for heading in position:
        objects[heading] = sheet.cells[heading].array[rows]
    shares.index = objects.index[shares["object"]]
    shares["object"] = ids.index()[shares["object"]]
    columns = {name: reading.column(name) for name in (owner, *kept)}
    part = Reading(columns=columns, is_fixed=reading.is_fixed)
    accuracy = Sheet(sheet.name, shares, sheet.unit, typed=True)
    return replace(sheet, cells=objects, reading=part), accuracy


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


def _wide_shares(
    sheet: Sheet, reports: pd.DataFrame, options: Options, findings: Findings
) -> pd.DataFrame:
    """The shares of a log with a column for each task. `reports` has the objects and periods."""
    tasks, reports = sheet.reading.tasks, reports.assign(task=0)
    shares = [
        _shares(reports, readings(sheet, heading, reports, options, findings))
        for heading in tasks.values()
    ]
    return pd.concat(part.assign(task=task) for task, part in zip(tasks, shares, strict=True))


def _long_shares(
    sheet: Sheet, reports: pd.DataFrame, options: Options, findings: Findings
) -> pd.DataFrame:
    """The shares of a log with a row for each measurement. `--task` chooses among them."""
    heading, value = sheet.reading.headings("task")[0], sheet.reading.heading("value")
    tasks = Ids("task", findings)
    codes = tasks.read(sheet, heading)
    findings.check()
    reports = reports.assign(task=codes)
    given = np.ones(len(codes), dtype=bool)
    if value:
        given = readings(sheet, value, reports, options, findings)
    shares = _shares(reports, given)
    names = tasks.index()
    shares["task"] = names[shares["task"]]
    for name in options.tasks.values():
        if name not in names:
            raise InputError(
                f"No row of {sheet.name} measures {shown(name)}. Its column {shown(heading)} "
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


def readings(
    sheet: Sheet, heading: str, reports: pd.DataFrame, options: Options, findings: Findings
) -> Mask:
    """The rows with a value in a column. `reports` has each row's `object` and `task`."""
    codes, texts = distinct_text(sheet.cells[heading])
    silent = [says_nothing(text) or text.strip().lower() in _OFFLINE for text in texts]
    given: Mask = ~np.array(silent, dtype=bool)[codes]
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
    advice = "If it is none, use --missing {}. If it is one, use --missing none."
    if sheet.reading.is_fixed:
        warn(marked, "often stands for no value, yet was counted as a reading", advice)
        marked &= False
    if marked.any():
        always = np.setdiff1d(numbers[marked], numbers[~marked])
        sheet.reading.column(heading).missing += [f"{number:.12g}" for number in always]
    findings.count("marks for a missing value read as blank", marked.sum(), sheet)
    warn(
        marked,
        "was read as no value",
        "Confirm that with --missing {}, or count it as a reading with --missing none.",
    )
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
