"""Open a file or a member of a zip archive. In a path, `#` names a member, a sheet or a list."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath
from typing import NamedTuple, cast
from zipfile import ZipFile

from toss_neo.errors import InputError
from toss_neo.importers.findings import listed, shown
from toss_neo.importers.vocabulary import TABLE_NAMES, TableName, best_matches
from toss_neo.limits import MAX_UNPACKED_BYTES
from toss_neo.text.files import open_bytes

_TABLE_SUFFIXES = {"", "csv", "tsv", "tab", "txt", "dat", "xlsx", "xlsm", "xls", "ods", "parquet"}
_TABLE_SUFFIXES |= {"adjlist", "edgelist", "pq", "jsonl", "ndjson", "json", "geojson", "kml"}
_GRAPH_SUFFIXES = (".graphml", ".gexf", ".gml", ".json", ".cyjs", ".xml")
MAGIC = b"PK\x03\x04"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError)


class Opened(NamedTuple):
    """The bytes of a file, what to call it, and the part of it that the user asked for."""

    stream: io.BufferedReader
    name: str
    part: str | None


@contextmanager
def open_file(path: Path, table: TableName | None) -> Iterator[Opened]:
    """Open a path. Of an archive, open the member that suits the table, or with None, a graph."""
    file, part = _split(str(path), lambda name: Path(name).is_file())
    with open_bytes(file) as stream:
        if not stream.peek(4).startswith(MAGIC):
            yield Opened(stream, file, part)
            return
        with open_archive(data := stream.read(), file) as archive:
            if is_workbook(archive):
                yield Opened(_buffered(io.BytesIO(data)), file, part)
                return
            names = member_names(archive)
            member, part = _split(part, names.__contains__) if part else (None, None)
            member = _choose(names, member, table, file)
            yield Opened(open_member(archive, member), f"{file}#{member}", part)


def open_member(archive: ZipFile, member: str) -> io.BufferedReader:
    """Open a member. One that is gzipped as well is unpacked, within the limit on an archive."""
    stream = _buffered(archive.open(member))
    if not stream.peek(2).startswith(b"\x1f\x8b"):
        return stream
    data = gzip.GzipFile(fileobj=stream).read(MAX_UNPACKED_BYTES + 1)
    if len(data) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{member} unpacks to over the limit of {MAX_UNPACKED_BYTES >> 20:,} MiB. "
            "Take it out of its archive."
        )
    return _buffered(io.BytesIO(data))


def table_stem(name: str) -> str | None:
    """A file's name without its folder and ending, if the ending is one that tables have."""
    plain = PureWindowsPath(name).name.lower().removesuffix(".gz").removesuffix(".zip")
    stem, _, suffix = plain.partition(".")
    return stem if suffix in _TABLE_SUFFIXES else None


def _buffered(stream: object) -> io.BufferedReader:
    return io.BufferedReader(cast(io.RawIOBase, stream))


def _split(path: str, exists: Callable[[str], bool]) -> tuple[str, str | None]:
    """The longest start of a path that exists, and what follows its `#`."""
    start = path
    while "#" in start and not exists(start):
        start = start.rpartition("#")[0]
    return (start, path[len(start) + 1 :]) if start != path and exists(start) else (path, None)


def _choose(names: list[str], asked: str | None, table: TableName | None, file: str) -> str:
    if asked is not None:
        found = [name for name in names if name == asked or PureWindowsPath(name).name == asked]
    elif len(names) == 1:
        found = names
    elif table is None:
        found = [name for name in names if name.lower().endswith(_GRAPH_SUFFIXES)]
    else:
        stems = {name: stem for name in names if (stem := table_stem(name))}
        best = best_matches(stems.values(), TABLE_NAMES[table])
        found = [name for name, stem in stems.items() if stem in best]
        found = found or [name for name, stem in stems.items() if stem not in ("readme", "license")]
    found = found or [name for name in names if name.endswith(".shp")][:1]  # It is refused by name.
    if len(found) != 1:
        flag = f"--{table} " if table else ""
        raise InputError(f"{file} holds {listed(names)}. Choose one with {flag}'{file}#FILE'.")
    return found[0]


@contextmanager
def open_archive(data: bytes, name: str) -> Iterator[zipfile.ZipFile]:
    """Open an archive within the limit. No member yields more than the size that it states."""
    try:
        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
        except (ValueError, OverflowError) as error:
            raise zipfile.BadZipFile(error) from None
        with archive:
            _check(archive.infolist(), name)
            yield archive
    except _DAMAGE as error:
        raise InputError(
            f"{name} is not a zip archive or a workbook that can be read ({shown(str(error))}). "
            "Fetch or save it again."
        ) from None


def member_names(archive: zipfile.ZipFile) -> list[str]:
    """The files in an archive, but for hidden ones. Windows may have put `\\` between folders."""
    return [
        name
        for name in archive.namelist()
        if not name.endswith(("/", "\\"))
        and not any(step.startswith((".", "__MACOSX")) for step in PureWindowsPath(name).parts)
    ]


def is_workbook(archive: zipfile.ZipFile) -> bool:
    """Whether an archive is an .xlsx or an .ods file."""
    names = set(archive.namelist())
    return "[Content_Types].xml" in names or names >= {"mimetype", "content.xml"}


def _check(members: list[zipfile.ZipInfo], name: str) -> None:
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{name} unpacks to over the limit of {MAX_UNPACKED_BYTES >> 20:,} MiB. Unpack it "
            "yourself, or if it is a workbook, save its sheets as CSV."
        )
    for member in members:
        if member.flag_bits & 1:
            raise InputError(f"{name} needs a password. Unpack it yourself.")
        if member.header_offset < 0:
            raise zipfile.BadZipFile("a part of it is missing")
        # Python unpacks the other methods a whole block at a time, however large that turns out.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{name} is packed by an unusual method. Unpack it yourself.")
