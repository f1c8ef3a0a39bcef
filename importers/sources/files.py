"""Import tables from files."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from toss_neo.errors import InputError
from toss_neo.importers.checks.build import build
from toss_neo.importers.formats import read_sheet
from toss_neo.importers.formats.exported import read_exported, with_manifest
from toss_neo.importers.formats.manifest import manifest_of
from toss_neo.importers.sheets.findings import Findings, listed
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.source_options import TableFiles
from toss_neo.importers.sources.coordinates import with_coordinates
from toss_neo.importers.sources.folder import find_tables
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import TableName
from toss_neo.options import keywords_of


@keywords_of(TableFiles)
def read_tables(options: TableFiles) -> Tables:
    """Read and validate tables in text, workbooks, Parquet, JSON or GeoJSON, packed or not.

    A table that is given by name, as one file or several, takes the place of the folder's.
    `book.xlsx#Links` names a sheet, and `data.zip#links.csv` a file in an archive.

    Raises:
        InputError: With the file, the line and the cause of the first faults, and their count.
    """
    given: dict[TableName, Sequence[Path]] = {
        "objects": options.objects,
        "social": options.social,
        "accuracy": options.accuracy,
        "reports": options.reports,
    }
    paths = {table: files for table, files in given.items() if files}
    if options.folder is None:
        return _read(paths, options)
    taken = {*paths, "reports", *(["accuracy"] if options.reports else [])}
    with find_tables(Path(options.folder), given.keys() - taken) as found:
        unread = [path for path in found.others if not any(path in one for one in given.values())]
        paths |= {table: [path] for table, path in found.tables.items()}
        if unread and not (options.partial and paths):
            _check_complete(paths, unread, options)
        return _read(paths, options)


def _read(paths: Mapping[TableName, Sequence[Path]], options: TableFiles) -> Tables:
    if not paths:
        where = "" if options.folder is None else f" in {options.folder}"
        raise InputError(
            f"There is no table{where}. Give one with --social, --accuracy, --objects or --reports."
        )
    findings = Findings()
    read: dict[TableName, list[Sheet]] = {table: [] for table in paths}
    edgeless_tasks: list[str] = []
    for table, files in paths.items():
        for path in files:
            if manifest := manifest_of(path, table):
                read[table].append(read_exported(path, table, manifest, options, findings))
                edgeless_tasks += manifest.edgeless_tasks if table == "accuracy" else []
            else:
                read[table].append(read_sheet(path, table, options, findings))
    findings.check()
    if "objects" in read:
        read["objects"] = [with_coordinates(sheet, options, findings) for sheet in read["objects"]]
    sheets = {table: found[0] for table, found in read.items()}
    # An export is whole, whatever its graph lacks.
    whole = not (options.partial or all(sheet.exact for sheet in sheets.values()))
    more = [(table, sheet) for table, found in read.items() for sheet in found[1:]]
    tables = build(sheets, options, findings, edgeless_tasks, more=more, whole=whole)
    for path in paths.get("objects", []):
        tables = with_manifest(tables, manifest_of(path, "objects"))
    return tables


def _check_complete(tables: Collection[TableName], unread: list[Path], options: TableFiles) -> None:
    """A misnamed file must not replace a graph with half of one."""
    has_tasks = "accuracy" in tables or "reports" in tables or options.tasks
    if options.links is None and not ("social" in tables and has_tasks):
        missing = "accuracy" if "social" in tables else "social"
        names = [path.name.rpartition("#")[2] for path in unread]
        raise InputError(
            f"There is no {missing} table in {options.folder}, which also holds {listed(names)}. "
            f"Give it with --{missing} FILE. To go without it, give the other tables by their "
            "flags, and not the folder."
        )
