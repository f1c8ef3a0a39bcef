"""A server that has not seen the question: straight after an import, and from a standstill."""

import json
import os
import shlex
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.bench import REPEATS, check, lines_of, print_table, timed
from benchmarks.processes import TOSS

SUITES = ("planning", "mixed")
_PLAN = shlex.split(
    "find rainfall temperature -p 3..6 --hops 2 --near 39.45,-105.3,25 --total price<=900 "
    "--reach uplink=true --reach-hops 2"
)


def after_an_import(folder: Path) -> None:
    """A suite as soon as the import has ended, and twice more, each time in a new process."""
    lines = [line for line in lines_of(folder) if line["suite"] in SUITES]

    def rows(toss: Callable[..., str]) -> Iterator[list[Any]]:
        toss("import", "tables", folder)
        for number in range(1, REPEATS + 1):
            output = toss("batch", "-", input="\n".join(map(json.dumps, lines)))
            results = list(map(json.loads, output.splitlines()))
            for line, result in zip(lines, results, strict=True):
                check(line, result["status"], result["objective"], result["cost"])
            done = [one["seconds"] for one in results if one["status"] in ("optimal", "infeasible")]
            whole = f"{sum(one['seconds'] for one in results):.1f} s"
            yield [number, f"{len(done)} of {len(lines)}", sum(one <= 1 for one in done), whole]

    with _new_home() as toss:
        header = ["run", "proven", "within 1 s", "all queries"]
        print_table(f"After an import of {folder.name}", header, rows(toss))


def from_a_stopped_server() -> None:
    """The whole command for a plan on the demo, and the same again once the server runs."""
    with _new_home(TOSS_WARM="0") as toss:
        toss("import", "demo", "--prices")
        runs = []
        for _ in range(REPEATS):
            toss("db", "stop")
            runs.append([timed(lambda: toss(*_PLAN))[0] for _ in range(2)])
    row = [f"{median(seconds):.1f} s" for seconds in zip(*runs, strict=True)]
    print_table("A whole toss find of a plan", ["from a stopped server", "again"], [row])


@contextmanager
def _new_home(**variables: str) -> Iterator[Callable[..., str]]:
    """A way to run `toss` on a local server of its own, as a user's is set up."""
    usual = {k: v for k, v in os.environ.items() if not k.startswith(("NEO4J_", "TOSS_WARM"))}
    with TemporaryDirectory() as home:
        environment = usual | variables | {"TOSS_HOME": home}

        def toss(*arguments: Any, **given: Any) -> str:
            given |= {"env": environment, "text": True, "stderr": subprocess.DEVNULL}
            return str(subprocess.check_output([*TOSS, *arguments], **given))

        try:
            yield toss
        finally:
            toss("db", "stop")
