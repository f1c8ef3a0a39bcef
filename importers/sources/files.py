"""Import files: tables, alone or in a folder, an archive or a workbook, and graph files."""

import gc
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import NamedTuple

from toss_neo.errors import InputError
from toss_neo.importers.assembly.build import build
from toss_neo.importers.findings import Findings, listed
from toss_neo.importers.formats import archives, export, read_sheet, workbooks
from toss_neo.importers.formats.archives import table_stem
from toss_neo.importers.formats.encoding import first_bytes
from toss_neo.importers.formats.export import manifest_of, read_exported, with_manifest
from toss_neo.importers.formats.networks import read_network
from toss_neo.importers.formats.unsupported import check_format
from toss_neo.importers.options import GraphFile, TableFiles
from toss_neo.importers.recipe import begin
from toss_neo.importers.sheet import Sheet
from toss_neo.importers.sources.networks import build_network
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import TABLE_NAMES, TableName, best_matches
from toss_neo.options import keywords_of
from toss_neo.text.files import open_bytes

_NOT_DATA = {"readme", "license", "licence", "notes", "queries", "toss-export", ""}


@contextmanager
def _no_collection() -> Iterator[None]:
    """Python's collector would walk the records of a large file again and again, to no end."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@keywords_of(TableFiles)
def read_tables(options: TableFiles) -> Tables:
    """Read and validate tables in text, workbooks, Parquet, JSON or GeoJSON, packed or not.

    A table that is given by name, as one file or several, takes the place of the folder's.
    `book.xlsx#Links` names a sheet, and `data.zip#links.csv` a file in an archive.

    Raises:
        InputError: With the file, the line and the cause of the first faults, and their count.
    """
    options, findings = begin(options)
    given: dict[TableName, Sequence[Path]] = {
        "objects": options.objects,
        "social": options.social,
        "accuracy": options.accuracy,
        "reports": options.reports,
    }
    paths = {table: files for table, files in given.items() if files}
    if options.folder is None:
        return _read(paths, options, findings)
    taken = {*paths, "reports", *(["accuracy"] if options.reports else [])}
    with find_tables(Path(options.folder), given.keys() - taken) as found:
        unread = [path for path in found.others if not any(path in one for one in given.values())]
        paths |= {table: [path] for table, path in found.tables.items()}
        if unread and not (options.partial and paths):
            _check_complete(paths, unread, options)
        return _read(paths, options, findings)


@_no_collection()
def _read(
    paths: Mapping[TableName, Sequence[Path]], options: TableFiles, findings: Findings
) -> Tables:
    if not paths:
        where = "" if options.folder is None else f" in {options.folder}"
        raise InputError(
            f"There is no table{where}. Give one with --social, --accuracy, --objects or --reports."
        )
    sheets: list[tuple[TableName, Sheet]] = []
    edgeless_tasks: list[str] = []
    for table, files in paths.items():
        for path in files:
            if manifest := manifest_of(path, table):
                sheets.append((table, read_exported(path, table, manifest, options, findings)))
                edgeless_tasks += manifest.edgeless_tasks if table == "accuracy" else []
            else:
                sheets.append((table, read_sheet(path, table, options, findings)))
    # An export is whole, whatever its graph lacks.
    whole = not (options.partial or all(sheet.exact for _, sheet in sheets))
    tables = build(sheets, options, findings, edgeless_tasks, whole=whole)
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


@keywords_of(GraphFile)
@_no_collection()
def read_graph(options: GraphFile) -> Tables:
    """Read GraphML, GEXF, GML or a JSON document of nodes and links, packed or not.

    It is read as `from_networkx` reads a graph. `accuracy` is one table or several, in any form
    that `read_tables` takes.
    """
    options, findings = begin(options)
    reading = findings.reading("objects")
    network = read_network(Path(options.path), reading, options, findings)
    accuracy = [read_sheet(path, "accuracy", options, findings) for path in options.accuracy]
    return build_network(network, reading, accuracy, options, findings)


class Found(NamedTuple):
    """The path of each wanted table that is there, and the files or sheets named like no table."""

    tables: dict[TableName, Path]
    others: list[Path]


@contextmanager
def find_tables(folder: Path, wanted: Collection[TableName]) -> Iterator[Found]:
    """Look for the tables by their names. The paths hold until the context ends."""
    if folder.is_dir():
        yield _by_name(_files(folder), folder, wanted)
        return
    with open_bytes(folder) as stream:
        if not stream.peek(4).startswith(workbooks.MAGIC):
            check_format(first_bytes(stream), str(folder), "tables")
            raise InputError(
                f"{folder} is neither a folder nor a workbook or zip archive. Give single tables "
                f"with --social, --accuracy and --objects, or try toss import graph {folder}."
            )
        data = stream.read()
    if data.startswith(archives.MAGIC):
        with archives.open_archive(data, str(folder)) as archive:
            names = [] if archives.is_workbook(archive) else archives.member_names(archive)
            if any(PureWindowsPath(name).name == export.FILE_NAME for name in names):
                # An export is read by the files beside its tables.
                with TemporaryDirectory() as scratch:
                    for member in archive.infolist():
                        member.filename = member.filename.replace("\\", "/")
                    paths = [Path(archive.extract(name, scratch)) for name in names]
                    yield _by_name([(table_stem(one.name), one) for one in paths], folder, wanted)
                return
        if names:
            members = [(table_stem(name), Path(f"{folder}#{name}")) for name in names]
            yield _by_name(members, folder, wanted)
            return
    titles = workbooks.worksheet_names(data, str(folder))
    yield _by_name([(title, Path(f"{folder}#{title}")) for title in titles], folder, wanted)


def _files(folder: Path) -> list[tuple[str | None, Path]]:
    try:
        return [(table_stem(one.name), one) for one in sorted(folder.iterdir()) if one.is_file()]
    except OSError as error:
        raise InputError(f"Cannot read {folder}: {error.strerror}.") from None


def _by_name(
    entries: list[tuple[str | None, Path]], folder: Path, wanted: Collection[TableName]
) -> Found:
    found = Found({}, [])
    stems = [stem for stem, _ in entries if stem is not None]
    known = set()
    for table, ranks in TABLE_NAMES.items():
        known.update(best := best_matches(stems, ranks))
        paths = [path for stem, path in entries if stem in best and table in wanted]
        if len(paths) > 1:
            raise InputError(
                f"{folder} has several {table} tables: {listed([path.name for path in paths])}. "
                f"Choose one with --{table}."
            )
        if paths:
            found.tables[table] = paths[0]
    for stem, path in entries:
        if stem is not None and stem not in known and stem.lower() not in _NOT_DATA:
            found.others.append(path)
    return found
