"""Tell what each column of a log is.

A wide log has a column for each thing that is measured. A long one has a row for each
measurement, with one column that names it and one that holds its value.
"""

from typing import NamedTuple

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.link_rules import ByPosition
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes, distinct_text
from toss_neo.importers.sheets.columns import (
    column_called,
    find_column,
    first_values,
    holds_words,
    is_constant,
    need_columns,
    numbers_the_rows,
    owner_column,
)
from toss_neo.importers.sheets.findings import Findings, listed, shown
from toss_neo.importers.sheets.numbers import is_number
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import (
    PARAMETER_WORDS,
    POSITION_ROLES,
    ROLES,
    TIME_PARTS,
    TIME_WORDS,
    best_matches,
)
from toss_neo.text.dates import read_when

_ANY_TIME = [set().union(*ROLES["time"], *TIME_WORDS, *TIME_PARTS)]


class Long(NamedTuple):
    """The columns of a long log. With no `value`, every row counts as a report."""

    task: str
    value: str | None


def object_and_time(sheet: Sheet, options: Options) -> tuple[str, list[str]]:
    """The column of objects, and the columns that together name a period."""
    time = find_column(sheet, "time", options)
    time = time or next(iter(best_matches(sheet.headings, TIME_WORDS)), None)
    owner = owner_column(sheet, options, [time], is_log=True)
    if not owner or not time or owner == time:
        if not time:
            need_columns(sheet, ["time"], options)
        owner, time = need_columns(sheet, ["object", "time"], options)
    parts = [] if "time" in options.columns else best_matches(sheet.headings, TIME_PARTS)
    return owner, parts if time in parts else [time]


def position_columns(sheet: Sheet, options: Options) -> list[str]:
    """Latitude and longitude. `x` and `y` count only if named, since a sensor may measure them."""
    roles = [role for role in POSITION_ROLES if role in options.columns or len(role) > 1]
    if isinstance(options.links, ByPosition):
        roles = list(POSITION_ROLES)
    named = (
        [column_called(sheet, options.columns[role])]
        if role in options.columns
        else best_matches(sheet.headings, ROLES[role])
        for role in roles
    )
    return [heading for headings in named for heading in headings if heading]


def could_be_measured(sheet: Sheet, heading: str, owners: Codes) -> bool:
    """Whether a column changes for an object, and is neither a row number nor another time."""
    if is_constant(sheet, heading, owners) or numbers_the_rows(sheet, heading):
        return False
    texts = first_values(sheet, heading)[:20]
    are_times = bool(texts) and all(not is_number(text) and read_when(text) for text in texts)
    return not (are_times or best_matches([heading], _ANY_TIME))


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
    if "task" in options.columns:
        (task,) = need_columns(sheet, ["task"], options)
    elif (
        (named := best_matches(spare, PARAMETER_WORDS))
        and named[0] != value
        and (value or (named[0] in measured and holds_words(sheet, named[0])))
    ):
        task = named[0]
    elif not (value or len(numeric) == 1) or not (
        task := _names_each_row(sheet, measured, reports)
    ):
        return _one_kind_each(sheet, spare, value) if numeric == [value] else None
    else:
        findings.warn(
            f"{sheet.name} has several rows for one object and period, so {shown(task)} was taken "
            "to name what each measures. Confirm that with --column task=NAME, or name the "
            "columns that are tasks with --task NAME."
        )
    values = [value] if value else [name for name in numeric if name != task]
    if len(values) > 1:
        raise InputError(
            f"In {sheet.name}, {shown(task)} names what each row measures, but the value could be "
            f"in any of {listed(values)}. Choose one with --column value=NAME, or name the columns "
            "that are tasks with --task NAME."
        )
    return Long(task, next(iter(values), None))


def _names_each_row(sheet: Sheet, measured: list[str], reports: pd.DataFrame) -> str:
    """A column of words that tells apart the rows of one object and period, or a blank."""
    repeats = reports.duplicated().sum()
    if repeats < len(reports) / 5:
        return ""
    for heading in measured:
        if holds_words(sheet, heading):
            named = reports.assign(task=distinct_text(sheet.cells[heading])[0])
            if named.duplicated().sum() <= repeats / 10:
                return heading
    return ""


def _one_kind_each(sheet: Sheet, spare: list[str], value: str | None) -> Long | None:
    """Beside a lone `value`, a `type` says what the value is."""
    kinds = best_matches(spare, [{"type", "kind", "sensortype", "channel", "field", "key"}])
    return Long(kinds[0], value) if kinds and holds_words(sheet, kinds[0]) else None
