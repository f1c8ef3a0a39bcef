"""Find the table that holds each column which `--task` names."""

from collections.abc import Sequence

from toss_neo.errors import InputError
from toss_neo.importers.checks.accuracy_forms import lists_tasks, task_list_column
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.columns import column_called, named_column
from toss_neo.importers.sheets.findings import listed, shown
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import ROLES, best_matches


def place_tasks(
    tables: Sequence[Sheet], objects: Sheet | None, options: Options
) -> dict[Sheet, dict[str, str]]:
    """For each sheet, the heading of each task. The accuracy `tables` come before the objects."""
    sheets = [*tables, objects] if objects else [*tables]
    placed: dict[Sheet, dict[str, str]] = {sheet: {} for sheet in sheets}
    for task, name in options.tasks.items():
        found = {sheet: heading for sheet in sheets if (heading := column_called(sheet, name))}
        matrices = [sheet for sheet in tables if sheet in found and not _has_task_column(sheet)]
        holders = matrices or [*found][-1:]
        if not holders:
            raise InputError(_no_such_column(name, sheets))
        for sheet in holders:
            placed[sheet][task] = found[sheet]
    return placed


def list_columns(
    sheet: Sheet, named: dict[str, str], options: Options, *, is_only_source: bool, whole: bool
) -> list[str]:
    """The columns of the objects table whose cells list tasks.

    Unasked, `skills` is one in a `whole` graph, or if it maps each task to its accuracy. In a merge
    a bare list would overwrite stored weights.
    """
    if is_only_source and "task" in options.columns:
        return [named_column(sheet, options.columns["task"])]
    if is_only_source and not options.tasks and (heading := task_list_column(sheet)):
        gives_weights = any(isinstance(cell, dict) for cell in sheet.cells[heading])
        return [heading] if whole or gives_weights else []
    return [heading for heading in named.values() if lists_tasks(sheet, heading)]


def _has_task_column(sheet: Sheet) -> bool:
    return bool(best_matches(sheet.headings, ROLES["task"]))


def _no_such_column(name: str, sheets: Sequence[Sheet]) -> str:
    if not sheets:
        return "--task names a column of the objects or the accuracy. Give --objects or --accuracy."
    if (nodes := sheets[-1]).unit == "node":
        return (
            f"No node of {nodes.name} has the attribute {shown(name)}. "
            f"They have {listed(nodes.headings[1:])}."
        )
    return " ".join(
        f"{sheet.name} has no column {shown(name)}. It has {listed(sheet.headings)}."
        for sheet in sheets
    )
