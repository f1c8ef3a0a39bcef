"""Import tables from files."""

from collections.abc import Mapping
from pathlib import Path

from toss_neo.errors import InputError
from toss_neo.importers.checks.build import build
from toss_neo.importers.formats import read_sheet
from toss_neo.importers.formats.exported import read_exported
from toss_neo.importers.formats.manifest import manifest_of
from toss_neo.importers.link_rules import ByPosition, Links
from toss_neo.importers.sheets.findings import Findings, warn
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.source_options import TableFiles
from toss_neo.importers.sources.folder import find_tables
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import TableName
from toss_neo.options import keywords_of
from toss_neo.text.files import FilePath


@keywords_of(TableFiles)
def read_tables(options: TableFiles) -> Tables:
    """Read and validate tables in text, Excel, Parquet or JSON Lines, gzipped or not.

    A table that is given by name takes the place of the folder's. `book.xlsx#Links` names a sheet.

    Raises:
        InputError: With the file, the line and the cause of the first faults, and their count.
    """
    folder = options.folder
    given: dict[TableName, FilePath | None] = {
        "objects": options.objects,
        "social": options.social,
        "accuracy": options.accuracy,
        "reports": options.reports,
    }
    paths = {table: Path(path) for table, path in given.items() if path is not None}
    if folder is not None:
        taken = {*paths, "reports", *(["accuracy"] if options.reports else [])}
        paths |= find_tables(Path(folder), [table for table in given if table not in taken])
    _check_complete(paths, folder, options.links, options.partial)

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
