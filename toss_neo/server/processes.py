"""Start, recognise and end the processes that work on a folder.

Process ids are reused, so an id alone proves nothing. Each process that we start carries its
folder on its command line, and no other is ever signalled.
"""

import locale
import os
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from toss_neo.errors import DatabaseError


def mark(folder: Path) -> str:
    """The argument that marks a process as working on `folder`."""
    return f"-Dtoss.folder={folder}"


def spawn(
    command: list[str], folder: Path, variables: dict[str, str], log: Path
) -> subprocess.Popen[bytes]:
    """Start a process that can outlive this one. It sees none of the user's `NEO4J_*` variables."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("NEO4J_")}
    # A session of its own, or on Windows a console, keeps the user's Ctrl-C from reaching it.
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NO_WINDOW
    with log.open("wb") as output:
        return subprocess.Popen(
            command,
            cwd=folder,
            env=environment | variables,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            creationflags=flags,
        )


def works_on(pid: int, folder: Path) -> bool:
    """Whether `pid` is alive and carries the mark of `folder`."""
    try:
        return mark(folder) in psutil.Process(pid).cmdline()
    except psutil.Error:
        return False


def end_processes(folder: Path, *, patience: float) -> bool:
    """End whatever works on `folder`, by force after `patience` seconds. Say if anything did."""
    pids = [pid for pid in psutil.pids() if works_on(pid, folder)]
    for pid in pids:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(pid)
            process.terminate()
            deadline = time.monotonic() + patience
            # `wait` would hang on a dead process that its parent, another command, has not reaped.
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                if time.monotonic() > deadline:
                    process.kill()
                time.sleep(0.02)
    return bool(pids)


def file_encoding() -> str:
    """On Windows Java reads arguments in the system's code page, where Python's paths are UTF-8."""
    return locale.getencoding() if sys.platform == "win32" else sys.getfilesystemencoding()


def argument_file(arguments: list[str], encoding: str) -> bytes:
    """A file of arguments, for a Java that reads it in `encoding`."""
    try:
        encoded = [argument.encode(encoding, "surrogateescape") for argument in arguments]
    except UnicodeEncodeError as error:
        raise DatabaseError(
            f"Java cannot open a path with {error.object[error.start]!r}, which this system's "
            f"code page ({encoding}) lacks. Set TOSS_HOME and TOSS_CACHE to folders without it."
        ) from None
    # Java undoes the escapes before it decodes, and in Shift JIS a letter can end in a backslash.
    escaped = (text.replace(b"\\", b"\\\\").replace(b'"', b'\\"') for text in encoded)
    return b"\n".join(b'"' + text + b'"' for text in escaped)
