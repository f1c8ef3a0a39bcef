"""The accuracy table: a row for each edge, or a matrix with a column for each task."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes, is_blank, rows_where
from toss_neo.importers.sheets.columns import find_column, named_column, need_columns
from toss_neo.importers.sheets.findings import Findings, listed, shown
from toss_neo.importers.sheets.ids import UNKNOWN, Ids, warn_of_lookalikes
from toss_neo.importers.sheets.numbers import Floats, is_number, read_numbers
from toss_neo.importers.sheets.pairs import pack, repeats
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import PERCENT


class Edges(NamedTuple):
    """Accuracy edges, as codes of objects and tasks."""

    objects: Codes
    tasks: Codes
    weights: Floats


NO_EDGES = Edges(np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0))


def read_accuracy(
    sheet: Sheet, objects: Ids, tasks: Ids, options: Options, findings: Findings
) -> Edges:
    """Each edge, once. An object or a task that has only zeros is still one."""
    is_long = any(find_column(sheet, role, options) for role in ("task", "accuracy"))
    read = _read_long if is_long and not options.tasks else _read_matrix
    sheet, edges = read(sheet, objects, tasks, options, findings)
    if not sheet.exact:
        warn_of_lookalikes(sheet, tasks.index().tolist())

    keep = edges.weights > 0
    findings.count("zero or blank accuracies dropped", (~keep).sum())
    unknown = keep & (edges.objects == UNKNOWN)
    findings.count("accuracies of an unknown object dropped", unknown.sum())
    known = (edges.objects >= 0) & (edges.tasks >= 0)
    pairs, given = pack(edges.objects, edges.tasks), known & ~np.isnan(edges.weights)
    repeated = repeats(sheet, pairs, edges.weights, given, "the accuracy", findings)
    findings.count("repeated accuracies folded", (keep & repeated).sum())
    keep &= known & ~repeated
    return (
        edges if keep.all() else Edges(edges.objects[keep], edges.tasks[keep], edges.weights[keep])
    )


def _read_long(
    sheet: Sheet, objects: Ids, tasks: Ids, options: Options, findings: Findings
) -> tuple[Sheet, Edges]:
    if sheet.header != "present" and len(sheet.headings) > 3 and "accuracy" not in options.columns:
        raise InputError(
            f"{sheet.name} has {len(sheet.headings)} columns and no header that says what they "
            "are. Add one, or number them, as in --column object=1 --column task=2 "
            "--column accuracy=3."
        )
    owner, task, weight = need_columns(sheet, ["object", "task", "accuracy"], options)
    weights = _weights(sheet, weight, "the accuracy", options, findings)
    return sheet, Edges(objects.read(sheet, owner, weights > 0), tasks.read(sheet, task), weights)


def _read_matrix(
    sheet: Sheet, objects: Ids, tasks: Ids, options: Options, findings: Findings
) -> tuple[Sheet, Edges]:
    """The edges task by task, and a sheet that gives the line of each."""
    owner = find_column(sheet, "object", options) or next(iter(sheet.headings), "")
    columns = {task: named_column(sheet, name) for task, name in options.tasks.items()}
    columns = columns or _task_columns(sheet, owner)
    names = Sheet(sheet.name, pd.DataFrame({"task": list(columns)}, dtype=object), "task column")
    task_codes = tasks.read(replace(names, exact=sheet.exact), "task")
    weights = np.array(
        [
            _weights(sheet, heading, f"the {shown(task)} accuracy", options, findings)
            for task, heading in columns.items()
        ]
    )
    owners = objects.read(sheet, owner, np.logical_or.reduce(weights > 0))
    edges = Edges(np.tile(owners, len(columns)), task_codes.repeat(len(owners)), weights.ravel())
    lines = pd.DataFrame(index=np.tile(sheet.cells.index, len(columns)))
    return replace(sheet, cells=lines), edges


def _task_columns(sheet: Sheet, owner: str) -> dict[str, str]:
    """Every column of a matrix but the objects'. One of words shows that this is no matrix."""
    headings = [heading for heading in sheet.headings if heading != owner]
    if not headings or any(_holds_words(sheet, heading) for heading in headings):
        raise InputError(
            f"{sheet.name} has the columns {listed(sheet.headings)}. For a row an edge, name them "
            "with --column object=NAME --column task=NAME --column accuracy=NAME. For a matrix, "
            "name each task's column with --task NAME."
        )
    return {heading: heading for heading in headings}


def _holds_words(sheet: Sheet, heading: str) -> bool:
    first = sheet.cells[heading].head(1000).astype(object)
    return not (rows_where(first, is_number).any() or rows_where(first, is_blank).all())


def _weights(sheet: Sheet, heading: str, what: str, options: Options, findings: Findings) -> Floats:
    percent = options.percent or bool(PERCENT.search(heading))
    weights = read_numbers(sheet, heading, what, findings, percent=percent)
    could_be_percent = not percent and 1 < np.nanmax(weights, initial=0) <= 100
    findings.fault(
        sheet,
        (weights < 0) | (weights > 1),
        lambda row: f"{what} {shown(sheet.cells[heading].iloc[row])} is outside 0 to 1",
        "If the accuracies are percentages, use --percent." if could_be_percent else "",
    )
    return weights
