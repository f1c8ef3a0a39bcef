"""Queries beside the floor: the suites, the options, the paper's methods and the time limit."""

from collections.abc import Iterator
from statistics import median
from typing import Any

from benchmarks.bench import Bench, Line, check, ms, print_table, proven, timed

Rows = Iterator[list[Any]]


def suites(bench: Bench) -> None:
    def rows() -> Rows:
        for name in dict.fromkeys(line["suite"] for line in bench.lines):
            lines = bench.suite(name)
            floor, seconds, results = bench.beside_floor(lines, 1 if name == "hard" else 3)
            shares = [1.0]
            for line, result in zip(lines, results, strict=True):
                check(line, result.status, result.objective)
                shares += [(result.objective or 0) / line["objective"]] if line["objective"] else []
            yield [
                name,
                f"{proven(results)} of {len(lines)}",
                ms(floor),
                *(f"{ms(s)} ({s / floor:.1f}x)" for s in (median(seconds), max(seconds))),
                f"{min(shares):.1%}",
            ]

    header = ["suite", "proven", "floor", "median", "worst", "least share of the listed objective"]
    print_table(f"Suites on {bench.name}", header, rows())


def options(bench: Bench) -> None:
    """Each option on the `paper` suite, in turns with the plain query."""
    lines = bench.suite("paper")
    leaders = [bench.ask(line, size=2, hops=None, degree=0).members[0] for line in lines]
    key = next(iter(leaders[0].properties), "id")

    def settings(at: int) -> dict[str, dict[str, Any]]:
        leader, line = leaders[at], lines[at]
        return {
            "cover": {"cover": True},
            "connected": {"connected": True},
            "include (the best candidate)": {"include": [leader.id]},
            "exclude (the best candidate)": {"exclude": [leader.id]},
            f"where ({key} differs from its)": {
                "where": [f"{key}!={leader.properties.get(key, leader.id)}"]
            },
            "weights (the first task twice)": {"weights": {line["tasks"][0]: 2}},
            "top (5)": {"top": 5},
            "allow_idle": {"allow_idle": True},
        }

    def rows() -> Rows:
        for name in settings(0):
            plain, seconds, results = [], [], []
            for at, line in enumerate(lines):
                bench.ask(line, **settings(at)[name])  # Has the server plan what is new.
                plain.append(bench.ask(line).seconds)
                results.append(bench.ask(line, **settings(at)[name]))
                seconds.append(results[-1].seconds)
            ratio = f"{median(seconds) / median(plain):.1f}x"
            yield [
                name,
                f"{proven(results)} of {len(lines)}",
                ms(median(seconds)),
                ratio,
                ms(max(seconds)),
            ]

    header = ["option", "proven", "median", "over the plain median", "worst"]
    print_table(f"Options on the paper suite of {bench.name}", header, rows())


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
                max(overrun(line, limit, method=method, **one) for line in widest for one in some)
                for limit in (0.1, 0.5, 2.0)
            )
            yield [method, *(f"{share:.2f}" for share in worst)]

    header = ["method", "0.1 s", "0.5 s", "2 s"]
    print_table(f"Longest time over the limit on {bench.name}", header, rows())
