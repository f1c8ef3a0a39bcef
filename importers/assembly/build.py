"""Decide how the sheets of any source are read, and then read them into `Tables`."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.accuracy.edges import NO_EDGES
from toss_neo.importers.accuracy.forms import decide_accuracy, list_columns, place_tasks
from toss_neo.importers.assembly import doubts
from toss_neo.importers.assembly.describe import with_report
from toss_neo.importers.assembly.prepare import latest_rows, prepare
from toss_neo.importers.assembly.stack import stack
from toss_neo.importers.cells.lists import decide_separators
from toss_neo.importers.cells.types import decide_type
from toss_neo.importers.findings import Findings
from toss_neo.importers.formats.header import check_first_rows
from toss_neo.importers.link_rules import ByPosition
from toss_neo.importers.logs.columns import decide_log
from toss_neo.importers.logs.shares import read_log
from toss_neo.importers.objects.positions import decide_position
from toss_neo.importers.objects.table import ObjectTable, decide_id
from toss_neo.importers.options import Options
from toss_neo.importers.reading import UNUSED
from toss_neo.importers.recipe import save
from toss_neo.importers.roles import column_called, decide_time
from toss_neo.importers.sheet import Sheet, StoredLinks
from toss_neo.importers.social.edges import SocialEdges, check_rule, decide_social
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import TableName
from toss_neo.progress import progress

Sheets = Mapping[TableName, Sheet]


def build(
    given: Sequence[tuple[TableName, Sheet]],
    options: Options,
    findings: Findings,
    more_tasks: Iterable[str] = (),
    *,
    whole: bool = False,
) -> Tables:
    """Raise one `InputError` for the faults of all the sheets, or return their graph.

    A table may come in several sheets. `more_tasks` are tasks that exist even if no row names
    them. If the sheets are meant as a `whole` graph, what it lacks is pointed out.
    """
    findings.check()
    check_first_rows(given, options)
    parts = prepare(given, options, findings)
    accuracy = parts.pop("accuracy", [])  # Each has a form of its own, and is read by itself.
    sheets = {name: stack(found, name, options) for name, found in parts.items()}
    shares = None
    if "reports" in sheets:
        if accuracy:
            raise InputError("--reports gives the accuracy, so it does not go with --accuracy.")
        sheets["objects"], options, shares = _from_log(sheets, options, findings)
    _decide(sheets, accuracy, options, findings, whole=whole)
    for part in parts.get("social", []):
        part.reading.form = sheets["social"].reading.form

    for name in sheets.keys() & {"objects", "social"}:
        sheets[name] = latest_rows(sheets[name], findings)
    table = ObjectTable(options, findings)
    social = SocialEdges(
        sheets | {"accuracy": accuracy[0]} if accuracy else sheets, options, findings
    )
    with progress("Checking the tables", 3) as advance:
        if sheet := sheets.get("objects"):
            social.read_objects(sheet, table.read_objects(sheet))
        advance(1)
        social.read_social(table.ids)
        advance(1)
        for sheet in accuracy:
            table.read_accuracy(sheet)
        if shares:
            table.accuracy.read_shares(shares)
        serving = table.accuracy.owners()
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

    is_part = not whole and not any(sheet.typed or sheet.exact for _, sheet in given)
    doubts.doubt_spellings(objects["id"], table.ids.declared, findings, is_part=is_part)
    if "none" not in options.missing and not all(s.exact and not s.spelled for _, s in given):
        doubts.doubt_names(tables, table.ids.declared, serving, findings)
    doubts.warn_if_unrelated(tables, findings)
    if whole:
        empty = [name for name, sheet in given if sheet.cells.empty]
        doubts.warn_if_incomplete(tables, empty, findings)

    findings.conclude()
    if options.save_recipe is not None:
        save(findings, options.save_recipe)
    tables = replace(tables, edits=replace(tables.edits, strict=options.strict))
    return with_report(tables, findings, table.ids.named_in())


def _decide(
    sheets: Sheets, accuracy: list[Sheet], options: Options, findings: Findings, *, whole: bool
) -> None:
    """Fill in the reading of each sheet. What follows this step makes no choice of its own."""
    check_rule(sheets, options)
    objects, social = sheets.get("objects"), sheets.get("social")
    named = place_tasks(accuracy, objects, options)
    if objects:
        decide_id(objects, options, findings)
        is_only_source = "reports" not in sheets and all(sheet.cells.empty for sheet in accuracy)
        lists = list_columns(
            objects, named[objects], options, is_only_source=is_only_source, whole=whole
        )
        findings.roles(objects, task=lists)
        for heading in lists:
            decide_separators(objects, heading, options, findings)
            objects.reading.column(heading).type = "any"
        tasks = {task: name for task, name in named[objects].items() if name not in lists}
        findings.tasks(objects, tasks, "--task")
        if options.columns or options.links or not isinstance(social, StoredLinks):
            is_needed = isinstance(options.links, ByPosition)
            decide_position(objects, options, findings, is_needed=is_needed)
        untyped = set(objects.reading.headings("id", "object", UNUSED))
        for heading in objects.headings:
            if heading not in untyped:
                decide_type(objects, heading, options, findings)
    if social:
        decide_social(social, options, findings)
    for sheet in accuracy:
        decide_accuracy(sheet, named[sheet], objects, options, findings)
        for heading in sheet.reading.spare:
            decide_type(sheet, heading, options, findings)
    for sheet in filter(None, [objects, social]):
        decide_time(sheet, options, findings)
    for sheet in [*sheets.values(), *accuracy]:
        doubts.doubt_roles(sheet, findings)


def _from_log(sheets: Sheets, options: Options, findings: Findings) -> tuple[Sheet, Options, Sheet]:
    """The objects table, the options that are left once the log is read, and its accuracies."""
    log, listed = sheets["reports"], sheets.get("objects")
    properties = {
        task: name
        for task, name in options.tasks.items()
        if listed and column_called(listed, name) and not column_called(log, name)
    }
    own = replace(options, tasks={t: n for t, n in options.tasks.items() if t not in properties})
    if log.reading.form:  # Its columns have been turned into rows, so no flag names them now.
        own = replace(own, columns={})
    decide_log(log, own, findings)
    objects, shares = read_log(log, own, findings)
    columns = {role: n for role, n in options.columns.items() if role not in ("object", "time")}
    return listed or objects, replace(options, columns=columns, tasks=properties), shares
