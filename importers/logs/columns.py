"""Tell what each column of a log is.

A wide log has a column for each thing that is measured. A long one has a row for each
measurement, with one column that names it and one that holds its value.
"""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.missing import is_one_of
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.link_rules import ByPosition
from toss_neo.importers.options import Options
from toss_neo.importers.roles import (
    column_called,
    find_column,
    first_values,
    given_columns,
    holds_words,
    is_constant,
    named_column,
    need_columns,
    numbers_the_rows,
    owner_codes,
    owner_column,
)
from toss_neo.importers.sheet import Codes, Sheet, distinct_text, is_blank, rows_where
from toss_neo.importers.vocabulary import (
    ANY_TIME,
    MEASURED,
    PARAMETER_WORDS,
    POSITION_ROLES,
    ROLES,
    TIME_PARTS,
    TIME_WORDS,
    best_matches,
    key,
)
from toss_neo.text.dates import read_when
from toss_neo.text.numbers import is_number

# A remark on another column's value, such as `temp_qc`.
_FLAG = re.compile(r"(.*?)(?:(qc|qa|flags?)|attributes|quality|status|valid|code)+")
_KINDS = [{"type", "kind", "sensortype", "measurementtype", "channel", "field", "key"}]


class Long(NamedTuple):
    """The columns of a long log. With no `value`, every row counts as a report."""

    task: str
    value: str | None


def decide_log(sheet: Sheet, options: Options, findings: Findings) -> None:
    """Decide which columns name the object and the period, and which are tasks or properties."""
    reading, (owner, times) = sheet.reading, object_and_time(sheet, options)
    findings.roles(sheet, object=owner, time=times)
    owners = owner_codes(sheet, owner, options)
    taken = [owner, *times, *position_columns(sheet, options)]
    spare = [name for name in sheet.headings if name not in taken]
    if reading.is_fixed:
        task, value = (find_column(sheet, role, options) for role in ("task", "value"))
        long, measured = Long(task, value) if task else None, []
    else:
        periods = [distinct_text(sheet.cells[name])[0] for name in times]
        reports = pd.DataFrame(np.column_stack([owners, *periods]))
        measured = [name for name in spare if could_be_measured(sheet, name, owners)]
        measured = [name for name in measured if not _is_flag(sheet, name)] or measured
        long = find_long(sheet, spare, measured, reports, options, findings)
        if not (long or options.tasks) and pd.Index(owners).has_duplicates:
            still = [name for name in spare if is_constant(sheet, name, owners)]
            measured += [name for name in still if _is_still_measured(sheet, name, findings)]
    if long:
        findings.roles(sheet, task=long.task, value=long.value)
    else:
        tasks = {task: named_column(sheet, name) for task, name in options.tasks.items()}
        if not (tasks := tasks or reading.tasks or {heading: heading for heading in measured}):
            raise InputError(f"No column of {sheet.name} changes. Name the tasks with --task NAME.")
        findings.tasks(sheet, tasks, "its readings")
    spare = [name for name in reading.spare if name in spare and not reading.column(name).type]
    changing = [name for name in spare if not is_constant(sheet, name, owners)]
    findings.leave_out(sheet, changing, "values that change for an object")
    if kept := [name for name in reading.spare if name not in taken]:
        findings.guess(sheet, f"These columns became properties: {listed(kept)}.")


def _is_flag(sheet: Sheet, heading: str) -> bool:
    found = _FLAG.fullmatch(key(heading))
    return bool(found and (found[2] or best_matches(sheet.headings, [{found[1]}])))


def _is_still_measured(sheet: Sheet, heading: str, findings: Findings) -> bool:
    """Whether a column that never changes is a reading all the same, as rain in a dry spell is."""
    texts = first_values(sheet, heading)
    if not texts or not all(map(is_number, texts)) or _is_flag(sheet, heading):
        return False
    is_zero = all(map(is_one_of(["0"], sheet.decimal), texts))
    is_named = bool(MEASURED.search(heading))
    if is_zero != is_named:
        findings.warn(
            f"{sheet.name}: {shown(heading)} never changes for an object, so it became a property. "
            "Confirm or change that by naming each task with --task NAME."
        )
    return is_zero and is_named


def object_and_time(sheet: Sheet, options: Options) -> tuple[str, list[str]]:
    """The column of objects, and the columns that together name a period."""
    time = find_column(sheet, "time", options)
    time = time or next(iter(best_matches(sheet.headings, TIME_WORDS)), None)
    owner = owner_column(sheet, options, [time], is_log=True)
    if not owner or not time or owner == time:
        if not time:
            need_columns(sheet, ["time"], options)
        owner, time = need_columns(sheet, ["object", "time"], options)
    if given := given_columns(sheet, "time", options):
        return owner, given
    parts = best_matches(sheet.headings, TIME_PARTS)
    parts = [name for name in parts if not rows_where(sheet.cells[name], is_blank).any()]
    return owner, parts if time in parts else [time]


def position_columns(sheet: Sheet, options: Options) -> list[str]:
    """Latitude and longitude. `x` and `y` count only if named, since a sensor may measure them."""
    given = {*options.columns, *filter(sheet.reading.heading, POSITION_ROLES)}
    roles = [role for role in POSITION_ROLES if role in given or len(role) > 1]
    if isinstance(options.links, ByPosition):
        roles = list(POSITION_ROLES)
    named = (
        [column_called(sheet, options.columns[role])]
        if role in options.columns
        else sheet.reading.headings(role) or best_matches(sheet.headings, ROLES[role])
        for role in roles
    )
    return [heading for headings in named for heading in headings if heading]


def could_be_measured(sheet: Sheet, heading: str, owners: Codes) -> bool:
    """Whether a column changes for an object, and is neither a row number nor another time."""
    if is_constant(sheet, heading, owners) or numbers_the_rows(sheet, heading):
        return False
    texts = first_values(sheet, heading)[:20]
    are_times = bool(texts) and all(not is_number(text) and read_when(text) for text in texts)
    return not (are_times or _counts_up(sheet, heading) or best_matches([heading], ANY_TIME))


def find_long(
    sheet: Sheet,
    spare: list[str],
    measured: list[str],
    reports: pd.DataFrame,
    options: Options,
    findings: Findings,
) -> Long | None:
    """The columns of a long log, if this is one. `reports` has each row's object and period."""
    names = options.tasks.values()
    if "task" not in options.columns and names and all(column_called(sheet, n) for n in names):
        return None
    value = find_column(sheet, "value", options)
    numeric = [name for name in measured if not holds_words(sheet, name)]
    task = _task_by_heading(sheet, spare, measured, value, options)
    if not task and (value or len(numeric) == 1):
        task = _task_by_rows(sheet, measured, reports, findings)
    if not task:
        return None
    values = [value] if value else [name for name in numeric if name != task]
    if len(values) > 1:
        raise InputError(
            f"In {sheet.name}, {shown(task)} names what each row measures, but the value could be "
            f"in any of {listed(values)}. Choose one with --column value=NAME, or name the columns "
            "that are tasks with --task NAME."
        )
    return Long(task, next(iter(values), None))


def _task_by_heading(
    sheet: Sheet, spare: list[str], measured: list[str], value: str | None, options: Options
) -> str | None:
    if "task" in options.columns:
        return find_column(sheet, "task", options)
    if value and "_field" in spare:  # InfluxDB's `_measurement` only names a group of fields.
        return "_field"
    for heading in best_matches((name for name in spare if name != value), PARAMETER_WORDS):
        if value or (heading in measured and holds_words(sheet, heading)):
            return heading
    # Beside a lone `value`, a `type` says what the value is.
    if value and all(name == value or holds_words(sheet, name) for name in measured):
        return next(
            (name for name in best_matches(spare, _KINDS) if holds_words(sheet, name)), None
        )
    return None


def _task_by_rows(
    sheet: Sheet, measured: list[str], reports: pd.DataFrame, findings: Findings
) -> str | None:
    """A column of words that tells apart the rows of one object and period."""
    repeats = reports.duplicated().sum()
    if repeats < len(reports) / 5:
        return None
    for heading in (name for name in measured if holds_words(sheet, name)):
        named = reports.assign(task=distinct_text(sheet.cells[heading])[0])
        if named.duplicated().sum() <= repeats / 10:
            findings.warn(
                f"{sheet.name} has several rows for one object and period, so {shown(heading)} "
                "was taken to name what each measures. Confirm that with --column task=NAME, or "
                "name the columns that are tasks with --task NAME."
            )
            return heading
    return None


def _counts_up(sheet: Sheet, heading: str) -> bool:
    """Whether this is the first column, and goes up by one in each row."""
    if heading != sheet.headings[0]:
        return False
    codes, texts = distinct_text(sheet.cells[heading])
    numbers = pd.to_numeric(pd.Series(texts, dtype=object), errors="coerce").to_numpy(float)
    return bool((np.diff(numbers[codes]) == 1).all())
