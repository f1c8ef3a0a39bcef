"""Find the tables in a folder, in a zip archive, or among the sheets of a workbook."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import NamedTuple

from toss_neo.errors import InputError
from toss_neo.importers.formats import archives, manifest, workbooks
from toss_neo.importers.formats.opening import table_stem
from toss_neo.importers.sheets.findings import listed
from toss_neo.importers.vocabulary import TABLE_NAMES, TableName, best_matches
from toss_neo.text.files import open_bytes

_NOT_DATA = {"readme", "license", "licence", "notes", "queries", "toss-export", ""}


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
            raise InputError(
                f"{folder} is neither a folder nor a workbook or zip archive. Give single tables "
                f"with --social, --accuracy and --objects, or try toss import graph {folder}."
            )
        data = stream.read()
    if data.startswith(archives.MAGIC):
        with archives.open_archive(data, str(folder)) as archive:
            names = [] if archives.is_workbook(archive) else archives.member_names(archive)
            if any(PurePosixPath(name).name == manifest.FILE_NAME for name in names):
                # An export is read by the files beside its tables.
                with TemporaryDirectory() as scratch:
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
