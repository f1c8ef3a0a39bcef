"""Zip archives, which .xlsx and .ods workbooks also are."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath

from toss_neo.errors import InputError
from toss_neo.importers.sheets.findings import shown
from toss_neo.limits import MAX_UNPACKED_BYTES

MAGIC = b"PK\x03\x04"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError)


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
    """The files in an archive, without the hidden ones that macOS and others add."""
    return [
        name
        for name in archive.namelist()
        if not name.endswith("/")
        and not any(step.startswith((".", "__MACOSX")) for step in PurePosixPath(name).parts)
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
