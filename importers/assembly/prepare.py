"""Put sheets in order before their rows are read: their shape, their recipe and their odd rows."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.accuracy.forms import names_tasks
from toss_neo.importers.cells.id_spaces import separate_spaces
from toss_neo.importers.cells.missing import NOBODY, blanked, is_one_of
from toss_neo.importers.cells.summaries import without_summary_rows
from toss_neo.importers.cells.types import read_property
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.objects.positions import with_coordinates
from toss_neo.importers.options import Options
from toss_neo.importers.reading import IDS_ABOVE, UNUSED, Column, Reading
from toss_neo.importers.roles import (
    column_called,
    find_column,
    first_column,
    given_columns,
    holds_words,
    likely_owner,
)
from toss_neo.importers.sheet import Sheet, StoredLinks, distinct_text, rows_where
from toss_neo.importers.social.adjacency import is_matrix
from toss_neo.importers.social.columns import with_both_directions
from toss_neo.importers.vocabulary import ANY_TIME, MEASURED, ROLES, TableName, best_matches
from toss_neo.text.dates import in_utc

_ID_ROLES: dict[TableName, list[str]] = {
    "objects": ["id"],
    "social": ["source", "target"],
    "accuracy": ["object"],
    "reports": ["object"],
}
_NAME_ROLES: dict[TableName, list[str]] = {"accuracy": ["task"], "reports": ["task", "time"]}


def prepare(
    sheets: Sequence[tuple[TableName, Sheet]], options: Options, findings: Findings
) -> dict[TableName, list[Sheet]]:
    """The sheets of each table."""
    sheets = [(table, _in_shape(sheet, table, options, findings)) for table, sheet in sheets]
    ids = {sheet: _id_columns(sheet, table, options) for table, sheet in sheets}
    links = [sheet for table, sheet in sheets if table == "social"]
    linked: set[str] = set()

    def is_linked(name: str) -> bool:
        if not linked:
            for sheet in links:
                linked.update(*(distinct_text(sheet.cells[end])[1] for end in ids[sheet]))
        return name in linked

    columns = [(sheet, heading) for sheet, headings in ids.items() for heading in headings]
    renamed = separate_spaces(columns, options.id_space, findings)
    prepared: dict[TableName, list[Sheet]] = {}
    for table, original in sheets:
        sheet = renamed.get(original, original)
        if marks := set(options.missing) - {"none"}:
            sheet = _without_marks(sheet, ids[original], marks, options, findings)
        if table != "social" and not sheet.exact and ids[original]:
            sheet = without_summary_rows(sheet, ids[original][0], is_linked, findings)
        prepared.setdefault(table, []).append(sheet)
    return prepared


def _without_marks(
    sheet: Sheet, ids: list[str], marks: set[str], options: Options, findings: Findings
) -> Sheet:
    """Blank the values of `--missing`. An id stays, unless it is one that stands for nobody."""
    table, form = sheet.reading.table, sheet.reading.form
    if table == "social" and (form == "matrix" if form else is_matrix(sheet, options, findings)):
        ids = []
    roles = _NAME_ROLES.get(table, []) if sheet.header == "present" else []
    names = {*ids, *(_heading(sheet, role, options) for role in roles)}
    values = [heading for heading in sheet.headings if heading not in names]
    sheet = blanked(sheet, values, is_one_of(marks, sheet.decimal), findings)
    nobody = NOBODY & {mark.lower() for mark in marks} if table == "social" else set()
    lost = [rows_where(sheet.cells[end], is_one_of(nobody, ".")) for end in ids if nobody]
    if not np.any(lost):
        return sheet
    # Such a row still names the object at its other end.
    cells = sheet.cells.astype(object)
    cells.loc[np.any(lost, axis=0), values] = None
    for end, rows in zip(ids, lost, strict=True):
        cells.loc[rows, end] = None
    return replace(sheet, cells=cells).only(~np.all(lost, axis=0))


def _in_shape(sheet: Sheet, table: TableName, options: Options, findings: Findings) -> Sheet:
    """The sheet with the columns that others imply, each of which gets a place in its reading."""
    if table == "objects":
        sheet = with_coordinates(sheet, options, findings)
    elif table == "social" and not isinstance(sheet, StoredLinks):
        sheet = with_both_directions(sheet)
    sheet.reading.table, sheet.reading.name = table, sheet.name
    if sheet.reading.is_fixed:
        sheet = _fitted(sheet, options, findings)
    sheet.reading.columns = {name: sheet.reading.column(name) for name in sheet.headings}
    for heading, column in sheet.reading.columns.items():
        if column.missing and "none" not in options.missing:
            sheet = blanked(sheet, [heading], is_one_of(column.missing, sheet.decimal), findings)
    if table == "accuracy" and (task := _tasks_beside(sheet, options)):
        findings.guess(sheet, f"Each row is a task, under {task!r}, and each column an object.")
        sheet.reading.form, sheet.reading.column(task).roles = "row for each task", ["task"]
        return _melted(sheet, [task], "accuracy", Column(["accuracy"]))
    if table == "reports" and (times := _times_beside(sheet, options, findings)):
        task = next(iter(options.tasks.values()), "reading")
        findings.guess(sheet, f"Each column is an object, and what they measure is {task!r}.")
        findings.roles(sheet, time=times)
        sheet.reading.form = "column for each object"
        return _melted(sheet, times, task, Column(tasks=[task]))
    return sheet


def _fitted(sheet: Sheet, options: Options, findings: Findings) -> Sheet:
    """The sheet with its columns in the order of its recipe. One that does not fit is refused."""
    expected, is_open = sheet.reading.columns, sheet.reading.form in IDS_ABOVE
    is_open |= sheet.reading.form == "lists" and sheet.header != "present"
    # A flag may name the column that takes another's place.
    flags = [*options.columns.items(), *options.tasks.items()]
    named = {column_called(sheet, name) for _, name in flags}
    duties = {name: {*one.roles, *one.tasks} - {UNUSED} for name, one in expected.items()}
    absent = [n for n in expected if n not in sheet.cells and duties[n].isdisjoint(dict(flags))]
    new = [n for n in sheet.headings if not (is_open or n in expected or n in named)]
    # Records and nodes show a key only where it has a value.
    is_sparse = sheet.unit in ("record", "node", "edge")
    if new or any(duties[name] or not is_sparse for name in absent):
        causes = [f"it has no column {listed(absent)}"] * bool(absent)
        causes += [f"the recipe does not know its column {listed(new)}"] * bool(new)
        raise InputError(
            f"{sheet.name} does not fit the recipe: {', and '.join(causes)}. Mend the file, or the "
            'recipe, where a line such as NAME = { role = "unused" } leaves a column out.'
        )
    if absent:
        findings.warn(f"{sheet.name} has no {listed(absent)}. If so, take it out of the recipe.")
    order = [name for name in dict.fromkeys([*expected, *sheet.headings]) if name in sheet.cells]
    return sheet if is_open or order == sheet.headings else replace(sheet, cells=sheet.cells[order])


def _id_columns(sheet: Sheet, table: TableName, options: Options) -> list[str]:
    """The columns that are likely to hold ids. The check of each table has the last word."""
    roles = _ID_ROLES[table]
    found = [heading for role in roles if (heading := _heading(sheet, role, options))]
    if len(found) == len(roles):
        return found
    if table == "social" or not sheet.headings:
        return sheet.headings[:2]
    return [(table == "reports" and likely_owner(sheet, is_log=True)) or first_column(sheet)]


def _heading(sheet: Sheet, role: str, options: Options) -> str | None:
    with suppress(InputError):
        return find_column(sheet, role, options)
    return None


def _tasks_beside(sheet: Sheet, options: Options) -> str | None:
    """The column of tasks, in a table with a row for each task and a column for each object."""
    if sheet.reading.is_fixed:
        return sheet.reading.heading("task") if sheet.reading.form == "row for each task" else None
    if sheet.header != "present" or len(sheet.headings) < 3 or options.tasks:
        return None
    task, *owners = sheet.headings
    if task != _heading(sheet, "task", options) or likely_owner(sheet):
        return None
    if any(_heading(sheet, role, options) for role in ("object", "accuracy")):
        return None
    return None if any(names_tasks(sheet, heading) for heading in owners) else task


def _times_beside(sheet: Sheet, options: Options, findings: Findings) -> list[str]:
    """The columns of times, in a log with a column for each object."""
    times = given_columns(sheet, "time", options) or best_matches(sheet.headings, ANY_TIME)
    if (given := given_columns(sheet, "object", options)) is not None:
        return [] if given else times
    others = [name for name in sheet.headings if name not in times]
    if not times or len(others) < 2 or likely_owner(sheet) or best_matches(others, ROLES["object"]):
        return []
    if any(holds_words(sheet, name) or name in options.tasks.values() for name in others):
        return []
    fix = "If each column is an object, use --column object=none, and else --column object=NAME."
    if any(map(MEASURED.search, others)):
        raise InputError(f"{sheet.name} has no object column among {listed(others)}. {fix}")
    if not all(any(map(str.isdigit, name)) for name in others):
        findings.warn(f"{sheet.name}: {listed(others)} were taken for objects. {fix}")
    return times


def _melted(sheet: Sheet, kept: list[str], value: str, column: Column) -> Sheet:
    """A table with a column for each object, beside those `kept`, with a row for each cell."""
    others = {*kept, *sheet.reading.headings(UNUSED)}
    cells = sheet.cells.astype(object)
    owners = [name for name in sheet.headings if name not in others]
    rows = {
        "object": np.repeat(owners, len(cells)),
        **{name: np.tile(cells[name], len(owners)) for name in kept},
        value: cells[owners].to_numpy().ravel(order="F"),
    }
    columns = {"object": Column(["object"]), value: column}
    columns |= {name: sheet.reading.column(name) for name in kept}
    reading = Reading(sheet.reading.table, form="pairs", columns=columns, is_fixed=True)
    cells = pd.DataFrame(rows, np.tile(cells.index, len(owners)))
    return replace(sheet, cells=cells, reading=reading)


def latest_rows(sheet: Sheet, findings: Findings) -> Sheet:
    """Of an object's or a link's dated readings, the latest. An undated one is the oldest."""
    if not (heading := sheet.reading.heading("time")) or sheet.reading.form not in (None, "edges"):
        return sheet
    times = read_property(sheet, heading, Findings(quiet=True), "").dropna()
    if times.dtype.kind not in "ifM":
        if not all(isinstance(when, date) for when in times):
            raise InputError(f"{sheet.name}: {shown(heading)} holds no dates. Check --dates.")
        times = times.map(in_utc)
    order = times.rank(method="min").reindex(range(len(sheet.cells)), fill_value=0)
    keys = sheet.reading.headings("id", "source", "target", "link_type")
    same = [distinct_text(sheet.cells[name])[0] for name in keys]
    latest = order == order.groupby(same).transform("max")
    findings.count("older readings dropped", (~latest).sum(), sheet)
    return sheet.only(latest.to_numpy())
