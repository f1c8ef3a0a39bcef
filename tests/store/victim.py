"""An import in a process of its own, which halts at a chosen point so that a test can kill it."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.store.graphs import ring
from toss_neo.client import open_database
from toss_neo.connection import Connection
from toss_neo.server import java, local
from toss_neo.store.writing import batches, bulk, merge, swap
from toss_neo.store.writing.load import import_tables
from toss_neo.store.writing.writer import Writer


def new_graph():
    return ring(30, first=10, weight=0.75)


@contextmanager
def halted_import(mode, point, **environment):
    """Yield an import of `new_graph` that has reached `point`. A line on its input resumes it.

    `mode` is `atomic`, `batched`, `merge` or `bulk`. On leaving the block it is killed.
    """
    with subprocess.Popen(
        [sys.executable, "-m", "tests.store.victim", mode, point],
        cwd=Path(__file__).parents[2],
        env={**os.environ, **environment},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            assert process.stdout.readline() == "halted\n", process.stderr.read()
            yield process
        finally:
            process.kill()


def _halt_after(owner, name, when=lambda *_: True):
    original = getattr(owner, name)

    def halting(*arguments, **options):
        result = original(*arguments, **options)
        if when(*arguments):
            setattr(owner, name, original)
            print("halted", flush=True)
            input()
        return result

    setattr(owner, name, halting)


def _main(mode, point):
    database = open_database(Connection())
    batches.NODES = batches.EDGES = swap.NODES = swap.EDGES = merge.ATOMIC_ROWS = 8
    if mode == "batched":
        swap._BYTES_A_NODE = 2**60
    if mode == "bulk":
        bulk.LEAST_ROWS = 0
        points = {
            "importer running": (java, "_spawn"),
            "server stopped": (local, "end_processes"),
            "old store set aside": (Path, "rename"),
            "new store opened": (java, "run_server"),
        }
        _halt_after(*points[point])
    else:
        _halt_after(Writer, "run_together", lambda _, steps: steps[-1][0] == point)
    import_tables(database, new_graph(), replace=mode != "merge", merge=mode == "merge")


if __name__ == "__main__":
    _main(*sys.argv[1:])
