"""Tell which form an accuracy table has, and which columns of any table hold tasks."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.accuracy.weights import holds_ticks, read_fractions
from toss_neo.importers.cells.lists import decide_separators, lists_several
from toss_neo.importers.cells.summaries import summary_columns
from toss_neo.importers.findings import Findings, listed, shown
from toss_neo.importers.options import Options
from toss_neo.importers.reading import UNUSED
from toss_neo.importers.roles import (
    column_called,
    find_column,
    find_columns,
    first_column,
    first_values,
    holds_words,
    is_constant,
    likely_owner,
    named_column,
    need_columns,
    numbers_the_rows,
    owner_codes,
    owner_column,
)
from toss_neo.importers.sheet import Codes, Sheet, distinct_text
from toss_neo.importers.vocabulary import LEVEL_WORDS, ROLES, TASK_LIST_WORDS, best_matches, key
from toss_neo.text.numbers import is_number, read_number

_NUMBERS = re.compile(r"\[?\d+(?:[,;|] ?\d+)+\]?")
_NUMBERED_TASK = re.compile(r"(?:task|skill|capability|service)\d+")


class _Form(NamedTuple):
    """`pairs` has a row for each edge, `lists` cells that list tasks, `columns` one for each."""

    name: str
    owner: str
    task: list[str] | None = None
    accuracy: str | None = None
    tasks: Mapping[str, str] = {}


def decide_accuracy(
    sheet: Sheet,
    named: Mapping[str, str],
    objects: Sheet | None,
    options: Options,
    findings: Findings,
) -> None:
    """Decide the form and the roles. `named` holds the columns that the user has called tasks.

    With no table of `objects`, a spare column that never changes for an object is a property.
    """
    form, reading = _find_form(sheet, named, options, findings), sheet.reading
    reading.form = "lists" if form.task and options.separator not in (None, "none") else form.name
    findings.roles(sheet, object=form.owner, task=form.task, accuracy=form.accuracy)
    findings.tasks(sheet, form.tasks, "its numbers or ticks")
    for heading in reading.headings("task") if reading.form == "lists" else []:
        decide_separators(sheet, heading, options, findings)
    if not (spare := reading.spare):
        findings.leave_out(sheet, [], "")
        return
    codes = owner_codes(sheet, form.owner, options)
    # With one row for each object, nothing shows whether a column is about it or its edge.
    is_unclear = form.accuracy and pd.Index(codes).is_unique and not reading.is_fixed
    kept = [] if objects or is_unclear else [n for n in spare if _describes_object(sheet, n, codes)]
    left_out = [name for name in spare if name not in kept]
    if objects and all(column_called(objects, name) for name in left_out):
        unused = reading.headings(UNUSED) + left_out
        findings.roles(sheet, "the objects table, which has it", unused=unused)
    else:
        findings.leave_out(sheet, left_out, "it is no property of an object")
    if kept:
        findings.guess(sheet, f"These columns became properties: {listed(kept)}.")


def _describes_object(sheet: Sheet, heading: str, codes: Codes) -> bool:
    column = sheet.cells[heading]
    if sheet.reading.column(heading).type:
        return True
    if sheet.header != "present" or numbers_the_rows(sheet, heading):
        return False
    if column.dtype == object and any(isinstance(value, Mapping) for value in column):
        return False
    return is_constant(sheet, heading, codes)


def _find_form(
    sheet: Sheet, named: Mapping[str, str], options: Options, findings: Findings
) -> _Form:
    if sheet.reading.is_fixed and not named:
        roles = ["object"] if sheet.reading.form == "columns" else ["object", "task"]
        owner = need_columns(sheet, roles, options)[0]
        tasks = find_columns(sheet, "task", options, [])
        accuracy = find_column(sheet, "accuracy", options) if tasks else None
        is_list = sheet.reading.form == "lists"
        name = "columns" if not tasks else "lists" if is_list else "pairs"
        return _Form(name, owner, tasks, accuracy)
    if named:
        owner, (first, *others) = _matrix_owner(sheet, options), named.values()
        is_list = not others and lists_tasks(sheet, first, options)
        return _Form("lists", owner, [first]) if is_list else _Form("columns", owner, tasks=named)
    if sheet.header != "present":
        return _by_position(sheet, options)
    task = find_column(sheet, "task", options) or task_list_column(sheet)
    accuracy = find_column(sheet, "accuracy", options)
    if not task and not accuracy:
        return _with_no_known_heading(sheet, options, findings)
    who = owner_column(sheet, options, [task, accuracy])
    if not who or not task or len({who, task, accuracy}) < 3:
        who, task, accuracy = need_columns(sheet, ["object", "task", "accuracy"], options)
    if accuracy:
        return _Form("pairs", who, [task], accuracy)
    return _with_no_accuracy_heading(sheet, who, task, options, findings)


def task_list_column(sheet: Sheet) -> str | None:
    """A column of words with a heading such as `skills`, beside one that names objects."""
    found = best_matches(sheet.headings[0 if likely_owner(sheet) else 1 :], TASK_LIST_WORDS)
    return next((name for name in found if _holds_lists(sheet, name)), None)


def _holds_lists(sheet: Sheet, heading: str) -> bool:
    """Whether a column holds words, or lists of numbered tasks that cannot all be numbers."""
    several = [text for text in first_values(sheet, heading) if _NUMBERS.fullmatch(text)]
    is_text = sheet.typed or any(not is_number(text) or text.count(",") > 1 for text in several)
    return names_tasks(sheet, heading) or (bool(several) and is_text)


def names_tasks(sheet: Sheet, heading: str) -> bool:
    """Whether a column holds words that are neither ticks nor fractions."""
    return (
        holds_words(sheet, heading)
        and not holds_ticks(sheet, heading)
        and read_fractions(sheet, heading) is None
    )


def lists_tasks(sheet: Sheet, heading: str, options: Options) -> bool:
    """Whether a column that `--task` names lists tasks, and is not itself one."""
    return _holds_lists(sheet, heading) and (
        bool(best_matches([heading], TASK_LIST_WORDS)) or lists_several(sheet, heading, options)
    )


def _by_position(sheet: Sheet, options: Options) -> _Form:
    if len(sheet.headings) > 3 and "accuracy" not in options.columns:
        raise InputError(
            f"{sheet.name} has {len(sheet.headings)} columns and no header that says what they "
            "are. Add one, or number them, as in --column object=1 --column task=2 "
            "--column accuracy=3."
        )
    if len(sheet.headings) == 2 and "accuracy" not in options.columns:
        owner, task = need_columns(sheet, ["object", "task"], options)
        if "task" in options.columns or names_tasks(sheet, task):
            return _pairs_or_lists(sheet, owner, task, options)
    owner, task, accuracy = need_columns(sheet, ["object", "task", "accuracy"], options)
    return _Form("pairs", owner, [task], accuracy)


def _matrix_owner(sheet: Sheet, options: Options) -> str:
    return find_column(sheet, "object", options) or first_column(sheet)


def _with_no_known_heading(sheet: Sheet, options: Options, findings: Findings) -> _Form:
    owner = _matrix_owner(sheet, options)
    others = [name for name in sheet.headings if name != owner]
    others = [name for name in others if not numbers_the_rows(sheet, name)] or others
    words = [name for name in others if names_tasks(sheet, name)]
    if others and not words:
        if sums := summary_columns(sheet, others):
            findings.warn(
                f"{sheet.name}: {listed(sums)} sums up the other columns, so it is no task. "
                "To choose the tasks yourself, use --task NAME."
            )
        if not find_column(sheet, "object", options) and _holds_shares(sheet, owner):
            findings.warn(
                f"{sheet.name}: {shown(owner)} serves as the ids, but looks like accuracies. "
                "Add a column of ids, or name it with --column object=NAME."
            )
        return _Form("columns", owner, tasks={name: name for name in others if name not in sums})
    numbered = [name for name in others if _NUMBERED_TASK.fullmatch(key(name))]
    if set(numbered) & set(words):
        return _Form("lists", owner, numbered)
    if len(others) == 1 and lists_several(sheet, others[0], options):
        return _Form("lists", owner, others)
    raise InputError(
        f"{sheet.name} has the columns {listed(sheet.headings)}, and it is unclear where its "
        "tasks are. If a column names them, use --column task=NAME, with --column object=NAME "
        "and --column accuracy=NAME if need be. If each task has a column, name those with "
        "--task NAME."
    )


def _with_no_accuracy_heading(
    sheet: Sheet, owner: str, task: str, options: Options, findings: Findings
) -> _Form:
    form = _pairs_or_lists(sheet, owner, task, options)
    if form.name == "lists" and lists_several(sheet, task, options):
        return form
    others = [name for name in sheet.headings if name not in (owner, task)]
    others = [name for name in others if not numbers_the_rows(sheet, name)]
    if len(levels := best_matches(others, LEVEL_WORDS)) == 1:
        return _Form("pairs", owner, [task], levels[0])
    weights = [name for name in others if _could_be_accuracy(sheet, name)]
    if weights:
        findings.warn(
            f"{sheet.name} has no accuracy column, so each of its pairs has accuracy 1. If "
            f"{' or '.join(map(shown, weights[:3]))} is the accuracy, use --column accuracy=NAME."
        )
    return form


def _pairs_or_lists(sheet: Sheet, owner: str, task: str, options: Options) -> _Form:
    """Where objects take several rows under `skill`, a comma is part of a task's name."""
    repeats = len(distinct_text(sheet.cells[owner])[1]) < len(sheet.cells)
    is_plural = bool(best_matches([task], TASK_LIST_WORDS))
    if is_plural or (not repeats and lists_several(sheet, task, options)):
        return _Form("lists", owner, [task])
    return _Form("pairs", owner, [task])


def _could_be_accuracy(sheet: Sheet, heading: str) -> bool:
    numbers = [read_number(text, sheet.decimal or ".") for text in first_values(sheet, heading)]
    in_range = bool(numbers) and all(n is not None and 0 <= n <= 100 for n in numbers)
    return in_range or holds_ticks(sheet, heading) or read_fractions(sheet, heading) is not None


def _holds_shares(sheet: Sheet, heading: str) -> bool:
    numbers = [read_number(text, sheet.decimal or ".") for text in first_values(sheet, heading)]
    return all(n is not None and 0 <= n <= 1 for n in numbers) and bool(set(numbers) - {0, 1})


def place_tasks(
    tables: Sequence[Sheet], objects: Sheet | None, options: Options
) -> dict[Sheet, dict[str, str]]:
    """For each sheet, the heading of each task. The accuracy `tables` come before the objects."""
    sheets = [*tables, objects] if objects else [*tables]
    placed = {sheet: {} if options.tasks else sheet.reading.tasks for sheet in sheets}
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
    if sheet.reading.is_fixed and not options.tasks:
        return sheet.reading.headings("task")
    if is_only_source and not options.tasks and (heading := task_list_column(sheet)):
        gives_weights = any(isinstance(cell, dict) for cell in sheet.cells[heading])
        return [heading] if whole or gives_weights else []
    return [heading for heading in named.values() if lists_tasks(sheet, heading, options)]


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
