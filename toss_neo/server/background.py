"""Get ready for later queries in processes of their own, so that no command waits for that."""

import os
import sys
import threading
from contextlib import suppress
from pathlib import Path

import psutil

from toss_neo.server.processes import end_processes, mark, spawn

_WARM = "import toss_neo; toss_neo.connect(retry_time=0, connect_timeout=60).warm()"
_COMPILE = "from toss_neo.solvers.kernel.compiler import compile_once; compile_once()"
_ARCHIVE = (
    "from toss_neo.server import class_archive as a, releases as r; a.make(r.choose_release())"
)
_LOWEST = getattr(psutil, "IDLE_PRIORITY_CLASS", 19)  # Windows has classes for it.


def is_wanted() -> bool:
    """Whether `TOSS_WARM` allows any of this."""
    return os.environ.get("TOSS_WARM") != "0"


def start_warming(home: Path, uri: str, password: str) -> None:
    """Start to warm the server at `uri`, in place of any earlier attempt, and to compile."""
    stop_warming(home)
    # Given an address, it cannot start a server that the user has stopped meanwhile.
    _start(_WARM, home / "warming", {"NEO4J_URI": uri, "NEO4J_PASSWORD": password})
    (home / "warming.started").touch()
    _start(_COMPILE, home / "compiling", {})


def stop_warming(home: Path) -> None:
    """End the process that warms the server of `home`, if there is one."""
    with suppress(OSError):
        (home / "warming.started").unlink()  # So only the first to come looks for the process.
        end_processes(home / "warming", patience=0)


def start_archiving(cache: Path, release: str) -> None:
    """Start to archive the classes that have been listed for a release."""
    _start(_ARCHIVE, cache / "archiving", {"TOSS_NEO4J_VERSION": release, "TOSS_CACHE": str(cache)})


def _start(program: str, job: Path, variables: dict[str, str]) -> None:
    """It takes only the processor time that nothing else wants, and may fail unseen."""
    command = [sys.executable, "-P", "-c", program, mark(job)]
    with suppress(OSError, psutil.Error):
        process = spawn(command, job.parent, variables, job.with_suffix(".log"))
        threading.Thread(target=process.wait, daemon=True).start()
        psutil.Process(process.pid).nice(_LOWEST)
        # Linux shares time among sessions first, and the process has a session of its own.
        Path(f"/proc/{process.pid}/autogroup").write_text("19")
