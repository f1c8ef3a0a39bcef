"""Recognise and end the Java processes that work on a folder.

Process ids are reused, so an id alone proves nothing. Each process that we start carries its
folder on its command line, and no other is ever signalled.
"""

import time
from contextlib import suppress
from pathlib import Path

import psutil


def mark(folder: Path) -> str:
    """The argument that marks a Java process as working on `folder`."""
    return f"-Dtoss.folder={folder}"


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
