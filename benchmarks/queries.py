"""Queries beside the floor: the suites, a follow-up, the paper's methods and the time limit."""

from collections.abc import Iterator
from statistics import median
from typing import Any

from benchmarks import covering
from benchmarks.bench import REPEATS, Bench, Line, check, keywords, ms, print_table, proven, timed
from toss_neo import Graph

Rows = Iterator[list[Any]]


def suites(bench: Bench) -> None:
    def rows() -> Rows:
        for name in dict.fromkeys(line["suite"] for line in bench.lines):
            if name in covering.SUITES:
                continue
            lines = bench.suite(name)
            floor, seconds, results = bench.beside_floor(
                lines, 3 if name in ("paper", "wide") else 1
            )
            shares = [1.0]
            for line, result in zip(lines, results, strict=True):
                check(line, result.status, result.objective, result.cost)
                shares += [(result.objective or 0) / line["objective"]] if line["objective"] else []
            yield [
                name,
                f"{proven(results)} of {len(lines)}",
                proven(result for result, s in zip(results, seconds, strict=True) if s <= 1),
                ms(floor),
                *(f"{ms(s)} ({s / floor:.1f}x)" for s in (median(seconds), max(seconds))),
                f"{min(shares):.1%}",
                median(result.statistics["waits"] for result in results),
            ]

    header = ["suite", "proven", "within 1 s", "floor", "median", "worst"]
    header += ["least share of the listed objective", "round trips waited for"]
    print_table(f"Suites on {bench.name}", header, rows())


def follow_up(bench: Bench) -> None:
    """Each query of `paper` on a `Graph` that keeps what it fetches, and then with one excluded."""
    floors, seconds = [], []
    for line in bench.suite("paper") * REPEATS:
        graph = Graph(bench.database)
        if members := graph.find(**keywords(line), explain=False).members:
            floors.append(bench.floor(line))
            again = graph.find(**keywords(line), exclude=members[0].id, explain=False)
            seconds.append(again.seconds)
    floor = median(floors)
    row = [ms(floor), *(f"{ms(s)} ({s / floor:.2f}x)" for s in (median(seconds), max(seconds)))]
    print_table(f"A follow-up on {bench.name}", ["floor", "median", "worst"], [row])


def methods(bench: Bench) -> None:
    """HAE at six hops, and RASS beside brute force, on the tasks of the `paper` suite."""
    lines = bench.suite("paper")
    floor, seconds, _ = bench.beside_floor(lines, method="hae", size=5, hops=6, degree=0)
    row = [ms(floor), *(f"{ms(s)} ({s / floor:.1f}x)" for s in (median(seconds), max(seconds)))]
    print_table(f"hae at h = 6 on {bench.name}", ["floor", "median", "worst"], [row])

    def rows() -> Rows:
        for size in (4, 5, 6, 7):
            query = {"size": size, "hops": None, "degree": 3, "time_limit": 30}
            runs = [
                [bench.ask(line, method=method, **query) for line in lines[:5]]
                for method in ("rass", "brute")
            ]
            fast, slow = (median(result.seconds for result in results) for results in runs)
            finished = [f"{proven(results)} of 5" for results in runs]
            yield [size, ms(fast), finished[0], ms(slow), finished[1], f"{slow / fast:,.0f}x"]

    header = ["p", "rass", "proven", "brute (stopped at 30 s)", "proven", "ratio of medians"]
    print_table(f"rass and brute at k = 3 on {bench.name}", header, rows())


def time_limit(bench: Bench) -> None:
    """The widest queries, made large enough that most cannot finish."""
    widest = sorted(bench.suite("wide"), key=lambda line: line["tau"])[:3]
    shapes: dict[str, list[dict[str, Any]]] = {
        "auto": [{"degree": 8}, {"hops": 3, "size": 200}, {"degree": 8, "allow_idle": True}],
        "auto, planning": [{"survive": 6, "min_size": 12, "top": 3, "overlap": 2}],
        "hae": [{"hops": 3, "without": ["ap"]}, {"hops": 6, "size": 100}],
        "rass": [{"degree": 8, "budget": None}],
        "brute": [{"hops": 4}, {"degree": 3}],
        "dps": [{"size": 100}],
    }

    def overrun(line: Line, limit: float, **shape: Any) -> float:
        query = {"size": 20, "hops": None, "degree": 0, "time_limit": limit} | shape
        return timed(lambda: bench.ask(line, **query))[0] / limit

    def rows() -> Rows:
        for method, some in shapes.items():
            worst = (
                max(
                    overrun(line, limit, method=method.split(",")[0], **one)
                    for line in widest
                    for one in some
                )
                for limit in (0.1, 0.5, 2.0)
            )
            yield [method, *(f"{share:.2f}" for share in worst)]

    header = ["method", "0.1 s", "0.5 s", "2 s"]
    print_table(f"Longest time over the limit on {bench.name}", header, rows())
