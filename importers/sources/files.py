"""Import tables from files."""

from collections.abc import Collection, Mapping
from pathlib import Path

from toss_neo.errors import InputError
from toss_neo.importers.checks.build import build
from toss_neo.importers.formats import read_sheet
from toss_neo.importers.formats.exported import read_exported
from toss_neo.importers.formats.manifest import manifest_of
from toss_neo.importers.link_rules import ByPosition, Links
from toss_neo.importers.options import Columns, Options, TaskColumns, Unknown, task_columns
from toss_neo.importers.sheets.findings import Findings, warn
from toss_neo.importers.sheets.sheet import Sheet, TableName
from toss_neo.importers.sources.folder import find_tables
from toss_neo.importers.tables import Tables
from toss_neo.text.files import FilePath


def read_tables(
    folder: FilePath | None = None,
    *,
    social: FilePath | None = None,
    accuracy: FilePath | None = None,
    objects: FilePath | None = None,
    reports: FilePath | None = None,
    links: Links | None = None,
    columns: Columns | None = None,
    tasks: TaskColumns | None = None,
    unknown: Unknown = "refuse",
    percent: bool = False,
    encoding: str | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    no_header: Collection[str] = (),
    partial: bool = False,
) -> Tables:
    """Read and validate tables in text, Excel, Parquet or JSON Lines, gzipped or not.

    Args:
        folder: A folder of files, or a workbook of sheets, named after the tables.
        social: The social table, in place of the folder's. `book.xlsx#Links` names a sheet.
        accuracy: The accuracy table, with a row for each edge or a column for each task.
        objects: The objects and their properties. Without it, the edges name the objects.
        reports: A log with a row for each object and period, in place of `accuracy`.
        links: How to make social edges from positions or from measured quality.
        columns: For a role such as `source`, the name of its column, or its number from 1.
        tasks: The columns of a matrix or a log that are tasks, or a mapping of task to column.
        unknown: What to do with an edge to an object that `objects` lacks.
        percent: Whether accuracies run from 0 to 100.
        encoding: The code page of files that are not Unicode.
        delimiter: The character between fields.
        decimal: The decimal mark, a point or a comma.
        no_header: The tables whose first row is data.
        partial: Whether tables may be missing, as when these are merged into a graph.

    Raises:
        InputError: With the file, the line and the cause of the first faults, and their count.
    """
    options = Options(
        links=links,
        columns=columns or {},
        tasks=task_columns(tasks),
        unknown=unknown,
        percent=percent,
        encoding=encoding,
        delimiter=delimiter,
        decimal=decimal,
        no_header=[no_header] if isinstance(no_header, str) else no_header,
    )
    given: dict[TableName, FilePath | None] = {
        "objects": objects,
        "social": social,
        "accuracy": accuracy,
        "reports": reports,
    }
    paths = {table: Path(path) for table, path in given.items() if path is not None}
    if folder is not None:
        taken = {*paths, "reports", *(["accuracy"] if reports else [])}
        paths |= find_tables(Path(folder), [table for table in given if table not in taken])
    _check_complete(paths, folder, links, partial)

    findings = Findings()
    sheets: dict[TableName, Sheet] = {}
    edgeless_tasks: list[str] = []
    for table, path in paths.items():
        if manifest := manifest_of(path, table):
            sheets[table] = read_exported(path, table, manifest, options, findings)
            edgeless_tasks += manifest.edgeless_tasks if table == "accuracy" else []
        else:
            sheets[table] = read_sheet(path, table, options, findings)
    return build(sheets, options, findings, edgeless_tasks)


def _check_complete(
    paths: Mapping[TableName, Path], folder: FilePath | None, links: Links | None, partial: bool
) -> None:
    """A forgotten or misnamed file must not replace a graph with half of one."""
    if partial and paths:
        return
    where = "" if folder is None else f" in {folder}"
    if "social" not in paths and not isinstance(links, ByPosition):
        raise InputError(
            f"There is no social table{where}. Give it with --social FILE, or link the objects "
            "by position with --within, --nearest or --closest."
        )
    if not paths.keys() & {"accuracy", "reports"}:
        if links is None:
            raise InputError(f"There is no accuracy table{where}. Give it with --accuracy FILE.")
        warn("There is no accuracy table, so no task. Add one later with --accuracy FILE --merge.")
