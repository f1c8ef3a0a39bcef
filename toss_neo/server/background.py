"""Warm the local server from a process of its own, so that no command waits for it."""

import sys
import threading
from contextlib import suppress
from pathlib import Path

import psutil

from toss_neo.server.processes import end_processes, mark, spawn

_PROGRAM = "import toss_neo; toss_neo.connect(retry_time=0, connect_timeout=60).warm()"
_LOW_PRIORITY = getattr(psutil, "IDLE_PRIORITY_CLASS", 10)  # Windows has classes for it.


def start_warming(home: Path, uri: str, password: str) -> None:
    """Start to warm the server at `uri`, in place of any earlier attempt. It may fail unseen."""
    stop_warming(home)
    # Given an address, it cannot start a server that the user has stopped meanwhile.
    login = {"NEO4J_URI": uri, "NEO4J_PASSWORD": password}
    command = [sys.executable, "-P", "-c", _PROGRAM, mark(home / "warming")]
    with suppress(OSError, psutil.Error):
        process = spawn(command, home, login, home / "warming.log")
        threading.Thread(target=process.wait, daemon=True).start()
        psutil.Process(process.pid).nice(_LOW_PRIORITY)


def stop_warming(home: Path) -> None:
    """End the process that warms the server of `home`, if there is one."""
    end_processes(home / "warming", patience=0)
