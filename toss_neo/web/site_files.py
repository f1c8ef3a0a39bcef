"""Files of sites that were dropped on the page.

The server keeps the last few in memory. The form and the address hold only `NAME@DIGEST`.
"""

import gzip
import io
import json
import re
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from hashlib import blake2b
from pathlib import Path
from threading import Lock
from typing import NamedTuple

from toss_neo import InputError, TossWarning, importers
from toss_neo.query.sites import Polygon, Site, places_in
from toss_neo.web.options import MAX_FILE_BYTES
from toss_neo.web.recent import Recent

_KEPT = 8
_REFERENCE = re.compile(r"(?P<name>.*)@[0-9a-f]{12}")
_MOST_UNPACKED = 8 * MAX_FILE_BYTES  # A workbook's XML is several times as long as its CSV.
_ONE_AT_A_TIME = Lock()  # Warnings can only be caught for the whole process.


class SiteFile(NamedTuple):
    """The sites of a file, and the importer's doubts about it."""

    places: tuple[Site | Polygon, ...]
    warnings: tuple[str, ...] = ()


def file_name(text: str) -> str | None:
    """The name in a text that `SiteFiles` gave out. It is empty for sites that had no file."""
    return found["name"] if (found := _REFERENCE.fullmatch(text)) else None


class SiteFiles:
    """The files that one server holds."""

    def __init__(self) -> None:
        self._readers = Recent[Callable[[str | None], SiteFile]](_KEPT)

    def keep(self, name: str, data: bytes) -> str:
        """Check a file, and return the text that stands for it."""
        name = re.sub(r"[^\w. -]", "_", name)[-60:].strip(". ") or "sites"
        read = lru_cache(maxsize=2)(lambda weight: _read(name, data, weight))
        read(None)
        return self._hold(name, data, read)

    def keep_listed(self, listed: str) -> str:
        """A short text for a list in JSON that is too long for an address."""
        return self._hold("", listed.encode(), lambda _: SiteFile(places_in(json.loads(listed))))

    def read(self, text: str, weight: str | None) -> SiteFile:
        """The sites that a text stands for, weighted by a column."""
        if (read := self._readers.get(text)) is None:
            name = file_name(text) or "the file of sites"
            raise InputError(f"The server no longer holds {name}. Drop it on the page again.")
        return read(weight)

    def _hold(self, name: str, data: bytes, read: Callable[[str | None], SiteFile]) -> str:
        text = f"{name}@{blake2b(data, digest_size=6).hexdigest()}"
        self._readers.put(text, read)
        return text


def _read(name: str, data: bytes, weight: str | None) -> SiteFile:
    if _unpacked_size(data) > _MOST_UNPACKED:
        raise InputError(
            f"{name} unpacks to over the limit of {_MOST_UNPACKED >> 20} MiB. Give it to "
            "`toss find --sites`."
        )
    with (
        tempfile.TemporaryDirectory(prefix="toss-sites-") as folder,
        _ONE_AT_A_TIME,
        warnings.catch_warnings(record=True) as caught,
    ):
        warnings.filterwarnings("always", category=TossWarning, module=r"toss_neo\.importers")
        (path := Path(folder, name)).write_bytes(data)
        try:
            places = places_in(importers.read_sites(path, weight))
        except InputError as error:
            raise InputError(str(error).replace(str(path), name)) from None
    doubts = (str(one.message) for one in caught if one.category is TossWarning)
    return SiteFile(places, tuple(doubt.replace(str(path), name) for doubt in doubts))


def _unpacked_size(data: bytes) -> int:
    with suppress(OSError, EOFError, ValueError, zlib.error, zipfile.BadZipFile):
        if data.startswith(b"PK"):
            return sum(one.file_size for one in zipfile.ZipFile(io.BytesIO(data)).infolist())
        return len(gzip.GzipFile(fileobj=io.BytesIO(data)).read(_MOST_UNPACKED + 1))
    return len(data)  # It is not packed or is damaged, which the importer will say.
