"""Validate sheets from any source, and join them into `Tables`."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.checks.accuracy import NO_EDGES, read_accuracy
from toss_neo.importers.checks.objects import read_objects
from toss_neo.importers.checks.reports import split_reports
from toss_neo.importers.checks.social import read_social
from toss_neo.importers.link_rules import ByPosition, LinkQuality
from toss_neo.importers.links.positions import Positions, read_positions
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.findings import Findings, warn
from toss_neo.importers.sheets.header import check_first_rows
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.pairs import Pairs, distinct, unpack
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
    _check_links(sheets, options)

    ids, tasks = Ids("object", findings), Ids("task", findings)
    properties, positions = pd.DataFrame(), None
    links, edges = np.empty(0, dtype=np.int64), NO_EDGES
    with progress("Checking the tables", 3) as advance:
        if sheet := sheets.get("objects"):
            codes, properties = read_objects(sheet, ids, options, findings)
            if isinstance(options.links, ByPosition):
                positions = read_positions(sheet, codes, options, findings)
        advance(1)
        if sheet := sheets.get("social"):
            links = read_social(sheet, ids, options, findings)
        advance(1)
        if sheet := sheets.get("accuracy"):
            edges = read_accuracy(sheet, ids, tasks, options, findings)
        if names := list(more_tasks):
            cells = pd.DataFrame({"task": names}, dtype=object)
            tasks.read(Sheet("the list of tasks", cells, "item", exact=True), "task")
    findings.check()

    index = ids.index()
    if positions and isinstance(options.links, ByPosition):
        links = distinct(np.concatenate([links, _place(positions, index, options.links)]))
    objects = properties.reindex(pd.RangeIndex(len(index)))
    objects.insert(0, "id", index)
    tables = Tables.from_codes(objects, tasks.index(), unpack(links), edges, findings.notes)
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


def _check_links(sheets: Mapping[TableName, Sheet], options: Options) -> None:
    if isinstance(options.links, ByPosition) and "objects" not in sheets:
        raise InputError("Links by position need the positions. Give their table with --objects.")
    if isinstance(options.links, LinkQuality) and "social" not in sheets:
        raise InputError("--min-quality needs the measured links. Give their table with --social.")


def _place(positions: Positions, ids: "pd.Index[str]", rule: ByPosition) -> Pairs:
    from toss_neo.importers.links.spatial import link_by_position  # Only this needs scipy.

    # Each object once, in the order of the ids, so that the order of the rows breaks no tie.
    codes, rows = np.unique(positions.codes, return_index=True)
    rows = rows[ids[codes].argsort()]
    with progress("Linking by position"):
        ordered = positions._replace(codes=positions.codes[rows], points=positions.points[rows])
        return link_by_position(ordered, rule)
