"""Validate sheets from any source, and join them into `Tables`."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.checks.accuracy import NO_EDGES, read_accuracy
from toss_neo.importers.checks.objects import read_objects
from toss_neo.importers.checks.reports import split_reports
from toss_neo.importers.checks.social_edges import SocialEdges
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.findings import Findings, warn
from toss_neo.importers.sheets.header import check_first_rows
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import TableName
from toss_neo.progress import progress


def build(
    sheets: Mapping[TableName, Sheet],
    options: Options,
    findings: Findings,
    more_tasks: Iterable[str] = (),
) -> Tables:
    """Raise one `InputError` for the faults of all the sheets, or return their graph.

    `more_tasks` are tasks that exist even if no row names them.
    """
    findings.check()
    check_first_rows(sheets)
    if "reports" in sheets:
        sheets, options = _from_reports(sheets, options, findings)
    social = SocialEdges(sheets, options, findings)

    ids, tasks = Ids("object", findings), Ids("task", findings)
    properties, edges = pd.DataFrame(), NO_EDGES
    with progress("Checking the tables", 3) as advance:
        if sheet := sheets.get("objects"):
            codes, properties = read_objects(sheet, ids, options, findings)
            social.read_objects(sheet, codes)
        advance(1)
        social.read_social(ids)
        advance(1)
        if sheet := sheets.get("accuracy"):
            edges = read_accuracy(sheet, ids, tasks, options, findings)
        if names := list(more_tasks):
            cells = pd.DataFrame({"task": names}, dtype=object)
            tasks.read(Sheet("the list of tasks", cells, "item", exact=True), "task")
    findings.check()

    index = ids.index()
    objects = properties.reindex(pd.RangeIndex(len(index)))
    objects.insert(0, "id", index)
    tables = Tables.from_codes(objects, tasks.index(), NO_EDGES[:2], edges, findings.notes)
    tables = social.add_to(tables)
    _warn_if_unrelated(tables)
    return tables


def _warn_if_unrelated(tables: Tables) -> None:
    linked = np.zeros(len(tables.objects), dtype=bool)
    for end in ("source", "target"):
        linked[tables.social[end].cat.codes] = True
    serving = tables.accuracy["object"]
    if linked.any() and len(serving) and not linked[serving.cat.codes].any():
        warn(
            f"No object with an accuracy, such as {serving.iloc[0]!r}, has a social edge, as "
            f"{tables.social['source'].iloc[0]!r} does. Check that both tables spell ids alike."
        )


def _from_reports(
    sheets: Mapping[TableName, Sheet], options: Options, findings: Findings
) -> tuple[Mapping[TableName, Sheet], Options]:
    if "accuracy" in sheets:
        raise InputError("--reports gives the accuracy, so it does not go with --accuracy.")
    objects, accuracy = split_reports(sheets["reports"], options, findings)
    columns = {role: name for role, name in options.columns.items() if role != "object"}
    if "objects" not in sheets:
        columns["id"] = objects.headings[0]
    derived = Options(links=options.links, columns=columns, unknown=options.unknown)
    return {"objects": objects, "accuracy": accuracy, **sheets}, derived
