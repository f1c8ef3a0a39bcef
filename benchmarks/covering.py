"""The covering suites beside HiGHS, and a question with very many sites."""

import json
import random
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

import pandas as pd

from benchmarks import peers
from benchmarks.bench import Bench, Line, check, ms, print_table, proven, serving
from benchmarks.processes import TOSS, run
from toss_neo import Result
from toss_neo.importers import Tables, Within, from_frames

SUITES = ("coverage", "set-cover", "median", "backbone")
_SIDE = 100


def covering(bench: Bench) -> None:
    kinds: dict[str, list[Line]] = {}
    for line in bench.suite(*SUITES):
        kind = "any" if line.get("score") == "any" else "connected" * ("connected" in line)
        kinds.setdefault(f"{line['suite']} {kind}", []).append(line)
        bench.ask(line, time_limit=0.5)

    def rows(pool: ProcessPoolExecutor) -> Iterator[list[Any]]:
        for kind, lines in kinds.items():
            results, theirs = [], []
            for line in lines:
                results.append(result := bench.ask(line))
                check(line, result.status, result.objective, result.cost)
                theirs += [] if "any" in kind else [peers.seconds_of(pool, "HiGHS", bench, line)]
            ours = [result.seconds for result in results]
            ratios = [slow / fast for slow, fast in zip(theirs, ours, strict=False)]
            yield [
                kind,
                f"{proven(results)} of {len(lines)}",
                proven(result for result in results if result.seconds <= 1),
                ms(median(ours)),
                f"{max(map(_shortfall, lines, results)):.1%}",
                sum(seconds < peers.LIMIT for seconds in theirs) if theirs else "",
                f"{geometric_mean(ratios):.1f}x" if theirs else "",
            ]

    header = ["queries", "proven", "within 1 s", "median", "farthest from the optimum"]
    header += ["HiGHS proves", "toss-neo is faster by"]
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        print_table(f"Covering on {bench.name}", header, rows(pool))


def _shortfall(line: Line, result: Result) -> float:
    if "cost" in line:
        return float((result.cost or float("inf")) / line["cost"] - 1)
    return float(max(1 - (result.objective or 0) / line["objective"], 0))


def many_sites(homes: Path | None) -> None:
    """Twenty of 1,000 synthetic sensors for 10,000 sites, each question in a process of its own."""
    chance = random.Random(1)
    sites = [[*_point(chance), chance.randint(1, 50)] for _ in range(10_000)]

    def rows(bench: Bench) -> Iterator[list[Any]]:
        for far, score in (6, "best"), (12, "best"), (20, "best"), (12, "any"):
            line = {"tasks": ["smoke"], "p": 20, "sites": sites, "range": far, "score": score}
            ran = run(bench, [*TOSS, "batch", "-"], [line])
            result = json.loads(ran.output[0])
            gap = f"{result['upper_bound'] / result['objective'] - 1:.2%}"
            yield [far, score, result["status"], gap, ms(result["seconds"]), f"{ran.megabytes:.0f}"]

    with serving("synthetic-sensors", _sensors, [], homes) as bench:
        header = ["range", "score", "status", "bound above the group", "time", "MB"]
        print_table(f"10,000 sites in a square of side {_SIDE}", header, rows(bench))


def _sensors() -> Tables:
    chance = random.Random(0)
    rows = [(f"s{at}", *_point(chance), chance.randint(50, 100) / 100) for at in range(1_000)]
    frame = pd.DataFrame(rows, columns=["id", "x", "y", "accuracy"])
    accuracy = frame[["id", "accuracy"]].rename(columns={"id": "object"}).assign(task="smoke")
    return from_frames(objects=frame[["id", "x", "y"]], accuracy=accuracy, links=Within(8))


def _point(chance: random.Random) -> tuple[float, float]:
    return round(chance.uniform(0, _SIDE), 3), round(chance.uniform(0, _SIDE), 3)
