"""How the time and memory of reading each form of file grow, at ten times the size.

Each reading has a new process, and uses no server. The time is CPU time, once the libraries are
loaded. The memory is the peak, less that of a process which reads a tiny file of the same form.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.bench import print_table
from benchmarks.processes import WATCHER

# An .xls sheet ends at 65,536 rows.
TINY, SMALL, LARGE = 20, 6_000, 60_000
READER = """
import json, sys, time, warnings
from toss_neo import importers
warnings.simplefilter("ignore")
option, settings = sys.argv[1], json.loads(sys.argv[2])
if "sharing" in settings:
    settings["links"] = importers.Sharing(settings.pop("sharing"))
read = importers.read_graph if option == "path" else importers.read_tables
for path in sys.argv[3:]:
    started = time.process_time()
    tables = read(**{option: path}, **settings)
print(time.process_time() - started, len(tables.objects))
"""


class Reading(NamedTuple):
    seconds: float
    objects: float
    megabytes: float


def _read(option: str, settings: object, *paths: Path) -> Reading:
    """The last of the files. The first one loads the libraries."""
    reader = [sys.executable, "-c", READER, option, json.dumps(settings), *map(str, paths)]
    output = subprocess.check_output([sys.executable, "-c", WATCHER, *reader], text=True)
    seconds, objects, _, megabytes = map(float, output.split())
    return Reading(seconds, objects, megabytes)


def _rows(folder: Path) -> Iterator[list[str]]:
    from benchmarks.form_files import FORMS  # Only this part needs the libraries that write them.

    for name, (write, option, settings) in FORMS.items():
        paths = {size: folder / str(size) for size in (TINY, SMALL, LARGE)}
        for size, path in paths.items():
            write(path, size)
        tiny, small, large = (_read(option, settings, paths[TINY], path) for path in paths.values())
        if "matrix" not in name and (small.objects, large.objects) != (SMALL, LARGE):
            sys.exit(f"{name} gave {small.objects:.0f} and {large.objects:.0f} objects.")
        less, more = (max(run.megabytes - tiny.megabytes, 1) for run in (small, large))
        yield [
            name,
            f"{paths[LARGE].stat().st_size / 2**20:.1f} MB",
            f"{large.seconds:.2f} s",
            f"{large.seconds / small.seconds:.1f}",
            f"{more:.0f} MB",
            f"{more / less:.1f}",
        ]


def growth() -> None:
    with TemporaryDirectory() as folder:
        header = ["form", "file", "time", "growth", "memory", "growth"]
        print_table(f"Reading {LARGE:,} objects, against {SMALL:,}", header, _rows(Path(folder)))
