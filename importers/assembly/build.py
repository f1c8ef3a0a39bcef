"""Validate sheets from any source, and join them into `Tables`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.accuracy.edges import NO_EDGES
from toss_neo.importers.assembly import doubts
from toss_neo.importers.assembly.describe import with_report
from toss_neo.importers.assembly.prepare import prepare
from toss_neo.importers.assembly.stack import stack
from toss_neo.importers.findings import Findings
from toss_neo.importers.formats.header import check_first_rows
from toss_neo.importers.logs.shares import split_reports
from toss_neo.importers.objects.table import ObjectTable
from toss_neo.importers.options import Options
from toss_neo.importers.roles import column_called
from toss_neo.importers.sheet import Sheet
from toss_neo.importers.social.edges import SocialEdges
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import TableName
from toss_neo.progress import progress


def build(
    sheets: Mapping[TableName, Sheet],
    options: Options,
    findings: Findings,
    more_tasks: Iterable[str] = (),
    *,
    more: Sequence[tuple[TableName, Sheet]] = (),
    whole: bool = False,
) -> Tables:
    """Raise one `InputError` for the faults of all the sheets, or return their graph.

    `more_tasks` are tasks that exist even if no row names them, and `more` are further sheets of
    the same tables. If the sheets are meant as a `whole` graph, what it lacks is pointed out.
    """
    findings.check()
    check_first_rows(sheets, options)
    for name, further in more:
        check_first_rows({**sheets, name: further}, options)
    parts = prepare([*sheets.items(), *more], options, findings)
    accuracy = parts.get("accuracy", [])  # Each has a form of its own, and is read by itself.
    sheets = {
        name: found[0] if name == "accuracy" else stack(found, name, options)
        for name, found in parts.items()
    }
    shares = None
    if "reports" in sheets:
        sheets, options, shares = _from_reports(sheets, options, findings)
    social = SocialEdges(sheets, options, findings)
    table = ObjectTable(sheets.get("objects"), accuracy, options, findings)

    with progress("Checking the tables", 3) as advance:
        if sheet := sheets.get("objects"):
            is_only_source = not shares and all(other.cells.empty for other in accuracy)
            codes = table.read_objects(sheet, is_only_source=is_only_source, whole=whole)
            social.read_objects(sheet, codes)
        advance(1)
        social.read_social(table.ids)
        advance(1)
        for sheet in accuracy:
            table.read_accuracy(sheet)
        if shares:
            table.accuracy.read_shares(shares)
        if options.task_for_all is not None:
            table.accuracy.give_to_all(options.task_for_all)
        if names := list(more_tasks):
            cells = pd.DataFrame({"task": names}, dtype=object)
            table.tasks.read(Sheet("the list of tasks", cells, "item", exact=True), "task")
        edges = table.accuracy.edges()
    findings.check()

    objects, tasks = table.frame(), table.tasks.index()
    tables = social.add_to(Tables.from_codes(objects, tasks, NO_EDGES[:2], edges, findings.notes))
    tables = replace(tables, kinds={**tables.kinds, **findings.kinds})
    doubts.warn_of_spellings(tables.objects["id"], table.ids.declared, findings)
    doubts.warn_of_false_relays(tables, table.ids.declared, findings)
    doubts.warn_if_unrelated(tables, findings)
    if "none" not in options.missing:
        doubts.warn_of_placeholders(tables.objects, findings)
    if whole:
        doubts.warn_if_incomplete(tables, findings)
    elif not any(sheet.typed or sheet.exact for sheet in sheets.values()):
        doubts.warn_of_decimal_ids(tables.objects["id"], findings)
    return with_report(tables, findings, table.ids.named_in())


def _from_reports(
    sheets: Mapping[TableName, Sheet], options: Options, findings: Findings
) -> tuple[Mapping[TableName, Sheet], Options, Sheet]:
    """The sheets and the options that are left once the log is read, and its accuracies."""
    if "accuracy" in sheets:
        raise InputError("--reports gives the accuracy, so it does not go with --accuracy.")
    log, listed = sheets["reports"], sheets.get("objects")
    properties = {
        task: name
        for task, name in options.tasks.items()
        if listed and column_called(listed, name) and not column_called(log, name)
    }
    tasks = {task: name for task, name in options.tasks.items() if task not in properties}
    objects, shares = split_reports(log, replace(options, tasks=tasks), findings)
    columns = {role: name for role, name in options.columns.items() if role != "object"}
    if not listed:
        columns["id"] = objects.headings[0]
    return (
        {"objects": objects, **sheets},
        replace(options, columns=columns, tasks=properties),
        shares,
    )
