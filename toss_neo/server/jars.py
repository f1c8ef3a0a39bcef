"""Fetch the jars that a lock file lists into the user's cache, and trust only their checksums."""

import hashlib
import os
import ssl
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from http.client import HTTPException
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple
from urllib.error import URLError
from urllib.request import urlopen

import certifi
from filelock import FileLock

from toss_neo.errors import DatabaseError
from toss_neo.folders import cache_folder
from toss_neo.progress import progress

_ATTEMPTS = 3
_CONNECTIONS = 8
_SILENCE_SECONDS = 7


class Jar(NamedTuple):
    """A line of a lock file. `path` is the same in the repository and in the cache."""

    sha256: str
    size: int
    path: str


def locked(name: str) -> list[Jar]:
    """The jars of `<name>.lock`."""
    text = files("toss_neo.server").joinpath(f"{name}.lock").read_text(encoding="utf-8")
    rows = [line.split() for line in text.splitlines() if not line.startswith("#")]
    return [Jar(sha256, int(size), path) for sha256, size, path in rows]


def fetch(jars: list[Jar]) -> list[Path]:
    """The cached file of each jar. One that is missing or damaged is downloaded first."""
    cache = cache_folder() / "jars"
    if not all(_is_intact(jar, cache / jar.path) for jar in jars):
        cache.mkdir(parents=True, exist_ok=True)
        with FileLock(cache / "download.lock"):
            _download_all([jar for jar in jars if not _is_intact(jar, cache / jar.path)], cache)
    return [cache / jar.path for jar in jars]


def _is_intact(jar: Jar, file: Path) -> bool:
    return file.is_file() and hashlib.sha256(file.read_bytes()).hexdigest() == jar.sha256


def _download_all(jars: list[Jar], cache: Path) -> None:
    from jgo.constants import MAVEN_CENTRAL_URL  # Slow to import, and needed once.

    repository = (os.environ.get("TOSS_MAVEN_MIRROR") or MAVEN_CENTRAL_URL).rstrip("/")
    trust = ssl.create_default_context()
    trust.load_verify_locations(certifi.where())  # Python on macOS comes with no authorities.
    pool = ThreadPoolExecutor(_CONNECTIONS)
    try:
        with progress("Downloading Neo4j", sum(jar.size for jar in jars), in_bytes=True) as advance:
            downloads = [
                pool.submit(_download, jar, repository, cache / jar.path, trust, advance)
                for jar in jars
            ]
            for download in as_completed(downloads):
                download.result()
    except (OSError, HTTPException, ValueError) as error:
        # An address that cannot be parsed is quoted in its error, and may hold a password.
        cause = error if isinstance(error, OSError) else "the address or its answer is not valid"
        raise DatabaseError(
            f"Cannot download Neo4j: {getattr(cause, 'reason', cause)}. The first start needs the "
            "network. Try again, set TOSS_MAVEN_MIRROR to a Maven mirror, or use your own Neo4j "
            "with --uri."
        ) from None
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _download(
    jar: Jar, repository: str, file: Path, trust: ssl.SSLContext, advance: Callable[[float], None]
) -> None:
    for _ in range(_ATTEMPTS):
        content = bytearray()
        # A repository that cannot be reached fails at once. Only a broken transfer is repeated.
        with urlopen(f"{repository}/{jar.path}", timeout=_SILENCE_SECONDS, context=trust) as reply:
            try:
                while len(content) < jar.size and (chunk := reply.read(2**16)):
                    content += chunk
                    advance(len(chunk))
            except (ConnectionError, HTTPException):
                pass
        if hashlib.sha256(content).hexdigest() == jar.sha256:
            file.parent.mkdir(parents=True, exist_ok=True)
            partial = file.with_suffix(".part")
            partial.write_bytes(content)
            partial.replace(file)
            return
        advance(-len(content))
    raise URLError(f"{file.name} failed its checksum {_ATTEMPTS} times")
