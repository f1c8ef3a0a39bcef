"""Synthetic graphs: how time and memory grow, and the awkward shapes within the limits."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks import synthetic
from benchmarks.bench import ms, print_table, proven, serving
from benchmarks.processes import TOSS, run

AWKWARD: list[dict[str, Any]] = [
    {"tasks": "dense", "size": 10, "hops": 15},
    {"tasks": "dense", "size": 100, "hops": 15},
    {"tasks": "dense", "size": 1000, "hops": 15},
    {"tasks": "equal", "size": 10, "hops": 2},
    {"tasks": "equal", "size": 5, "hops": 1},
    {"tasks": "equal", "size": 10, "degree": 3},
    {"tasks": "equal", "size": 10, "degree": 7},
    {"tasks": "hub", "size": 10, "hops": 1},
    {"tasks": "hub", "size": 10, "hops": 2},
    {"tasks": "hub", "size": 10, "hops": 3},
    {"tasks": "hub", "size": 10, "hops": 15},
    {"tasks": "hub", "size": 10, "degree": 1},
    {"tasks": "hub", "size": 10, "degree": 2},
    {"tasks": "hub", "size": 10, "connected": True},
]


def growth(homes: Path | None) -> None:
    measured: dict[str, list[float]] = {}
    done = []
    for objects in (100_000, 1_000_000):
        tables = partial(synthetic.collaboration, objects)
        with serving(
            f"synthetic-{objects}", tables, synthetic.collaboration_queries(), homes
        ) as bench:
            for suite in ("paper", "wide"):
                lines = bench.suite(suite)
                floor, seconds, results = bench.beside_floor(lines, 1)
                done.append(f"{proven(results)} of {len(lines)}")
                figures = {
                    "floor, ms": 1000 * floor,
                    "median, ms": 1000 * median(seconds),
                    "worst, ms": 1000 * max(seconds),
                    "peak memory, MB": run(bench, [*TOSS, "batch", "-"], lines).megabytes,
                }
                for name, figure in figures.items():
                    measured.setdefault(f"{suite}: {name}", []).append(figure)
    rows = [[name, f"{a:,.0f}", f"{b:,.0f}", f"{b / a:.1f}x"] for name, (a, b) in measured.items()]
    rows += [["paper: proven", *done[::2], ""], ["wide: proven", *done[1::2], ""]]
    print_table("Growth on synthetic graphs", ["", "100,000 objects", "1,000,000", "ratio"], rows)


def awkward(homes: Path | None) -> None:
    def rows() -> Iterator[list[Any]]:
        with serving("synthetic-awkward", synthetic.awkward, [], homes) as bench:
            for query in AWKWARD:
                result = bench.graph.find(**query, explain=False)
                words = ", ".join(f"{name} {value}" for name, value in query.items())
                yield [words.removeprefix("tasks "), result.status, ms(result.seconds)]

    print_table("Awkward synthetic graphs, on a cold server", ["query", "status", "time"], rows())
