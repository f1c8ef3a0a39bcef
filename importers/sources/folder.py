"""Find the three tables in a folder, or among the sheets of a workbook."""

from collections.abc import Collection
from pathlib import Path

from toss_neo.errors import InputError
from toss_neo.importers.formats.excel import worksheet_names
from toss_neo.importers.sheets.findings import listed
from toss_neo.importers.vocabulary import TABLE_NAMES, TableName, best_matches
from toss_neo.text.files import open_bytes

_SUFFIXES = {"", "csv", "tsv", "tab", "txt", "dat", "xlsx", "xlsm", "xls", "parquet", "pq"}
_SUFFIXES |= {"jsonl", "ndjson", "json", "geojson"}


def find_tables(folder: Path, wanted: Collection[TableName]) -> dict[TableName, Path]:
    """The path of each wanted table that is there."""
    entries = _files(folder) if folder.is_dir() else _worksheets(folder)
    found = {}
    for table in wanted:
        names = best_matches(entries, TABLE_NAMES[table])
        paths = [path for name in names for path in entries[name]]
        if len(paths) > 1:
            raise InputError(
                f"{folder} has several {table} tables: {listed([path.name for path in paths])}. "
                f"Choose one with --{table}."
            )
        if paths:
            found[table] = paths[0]
    return found


def _files(folder: Path) -> dict[str, list[Path]]:
    try:
        paths = sorted(path for path in folder.iterdir() if path.is_file())
    except OSError as error:
        raise InputError(f"Cannot read {folder}: {error.strerror}.") from None
    entries: dict[str, list[Path]] = {}
    for path in paths:
        stem, _, suffix = path.name.lower().removesuffix(".gz").partition(".")
        if suffix in _SUFFIXES:
            entries.setdefault(stem, []).append(path)
    return entries


def _worksheets(book: Path) -> dict[str, list[Path]]:
    with open_bytes(book) as stream:
        if not stream.peek(2).startswith(b"PK"):
            raise InputError(
                f"{book} is neither a folder nor an .xlsx workbook. Give single files with "
                "--social, --accuracy and --objects."
            )
        titles = worksheet_names(stream.read(), str(book))
    return {title: [Path(f"{book}#{title}")] for title in titles}
