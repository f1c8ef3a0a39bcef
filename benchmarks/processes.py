"""The `toss` command as a whole process: its memory, its start, and its jobs."""

import json
import subprocess
import sys
from collections.abc import Iterator, Sequence
from statistics import median
from typing import Any, NamedTuple

from benchmarks.bench import Bench, Line, check, ms, print_table

TOSS = [sys.executable, "-m", "toss_neo"]
# A child's peak starts at its parent's size, so the parent that measures it must be a small one.
WATCHER = """
import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:])
peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
print(time.perf_counter() - started, peak / (2**20 if sys.platform == "darwin" else 2**10))
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: list[str]


def run(bench: Bench, command: Sequence[str], lines: Sequence[Line] = ()) -> Run:
    """Run a command with `lines` on its standard input."""
    ran = subprocess.run(
        [sys.executable, "-c", WATCHER, *command],
        input="\n".join(map(json.dumps, lines)),
        env=bench.environment,
        capture_output=True,
        text=True,
        check=True,
    )
    *output, last = ran.stdout.splitlines()
    seconds, megabytes = map(float, last.split())
    return Run(seconds, megabytes, output)


def batch(bench: Bench, lines: Sequence[Line], jobs: int = 1, *more: str) -> Run:
    """Run `toss batch`, and check its answers."""
    ran = run(bench, [*TOSS, "batch", "-", "--jobs", str(jobs), *more], lines)
    for line, result in zip(lines, map(json.loads, ran.output), strict=True):
        check(line, result["status"], result["objective"], result["cost"])
    return ran


def memory(bench: Bench) -> None:
    names = dict.fromkeys(line["suite"] for line in bench.lines)
    rows = ([name, f"{batch(bench, bench.suite(name)).megabytes:.0f} MB"] for name in names)
    print_table(
        f"Peak memory of one process for a whole suite of {bench.name}", ["suite", "peak"], rows
    )


def start(bench: Bench) -> None:
    driver, whole, queries, helps = [], [], [], []
    for line in bench.suite("paper"):
        flags = {
            "-p": line["p"],
            "--tau": line["tau"],
            "--hops": line.get("h"),
            "-k": line.get("k"),
        }
        words = [str(word) for pair in flags.items() if pair[1] is not None for word in pair]
        driver.append(run(bench, [sys.executable, "-c", "import neo4j"]).seconds)
        whole.append(run(bench, [*TOSS, "find", *line["tasks"], *words, "--no-explain"]).seconds)
        queries.append(bench.ask(line).seconds)
        helps.append(run(bench, [*TOSS, "--help"]).seconds)
    beyond = median(total - query for total, query in zip(whole, queries, strict=True))
    medians = [ms(median(seconds)) for seconds in (driver, queries, whole, helps)]
    header = ["import neo4j", "query", "toss find", "toss --help", "(find - query) / import"]
    print_table(f"Start-up on {bench.name}", header, [[*medians, f"{beyond / median(driver):.2f}"]])


def jobs(bench: Bench) -> None:
    lines = bench.suite("paper", "wide") * 2

    def rows() -> Iterator[list[Any]]:
        runs = [
            [batch(bench, lines, count, "--cache-mb=0").seconds for count in (1, 2)]
            for _ in range(3)
        ]
        medians = [median(column) for column in zip(*runs, strict=True)]
        for count, seconds in zip((1, 2), medians, strict=True):
            yield [count, f"{seconds:.1f} s", f"{medians[0] / seconds:.2f}x"]

    print_table(
        f"toss batch of {len(lines)} queries on {bench.name}", ["jobs", "time", "gain"], rows()
    )
