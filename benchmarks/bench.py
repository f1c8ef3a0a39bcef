"""What every measurement shares: a warm server with one graph, its queries, and the floor."""

import json
import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from math import inf
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

from toss_neo import Graph, Result
from toss_neo.importers import Tables, read_tables
from toss_neo.query.json import parse_line
from toss_neo.server import Endpoint, LocalServer
from toss_neo.store.session.database import Database, open_local

T = TypeVar("T")
Line = dict[str, Any]

REPEATS = 3
# The quickest scan known. Naming the object's label would make it half as slow again.
BARE_TAU_FILTER = """
    MATCH (task:Task)<-[edge:ACCURACY]-(object) WHERE task.id IN $tasks
    WITH object, edge.weight AS weight
    WITH object, sum(weight) AS alpha, min(weight) AS least WHERE least >= $tau
    RETURN collect(id(object)) AS nodes, collect(alpha) AS alpha
"""


@dataclass
class Bench:
    """One graph, and its queries as lines of `queries.jsonl`."""

    name: str
    endpoint: Endpoint
    database: Database
    lines: list[Line]

    @cached_property
    def graph(self) -> Graph:
        """It keeps nothing from one query to the next."""
        return Graph(self.database, cache_mb=0)

    @cached_property
    def environment(self) -> dict[str, str]:
        """For a `toss` process that is to use this graph."""
        assert self.database.local
        kept = {name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")}
        return kept | {"TOSS_HOME": str(self.database.local.home)}

    def suite(self, *names: str) -> list[Line]:
        return [line for line in self.lines if line["suite"] in names]

    def ask(self, line: Line, **options: Any) -> Result:
        """The answer to a line, which like `toss batch` does not explain."""
        return self.graph.find(**keywords(line) | options, explain=False)

    def floor(self, line: Line) -> float:
        """The seconds that the bare tau-filter takes."""
        parameters = {"tasks": line["tasks"], "tau": line.get("tau", 0)}
        seconds, (row,) = timed(lambda: self.database.read(BARE_TAU_FILTER, parameters))
        # Tau can leave nobody. A scan that meets no edge at all would make every ratio false.
        if not (row["nodes"] or self._scan_matches(line["tasks"])):
            raise SystemExit(f"The bare scan matches nothing for {line}")
        return seconds

    def _scan_matches(self, tasks: list[str]) -> bool:
        return bool(self.database.read(BARE_TAU_FILTER, {"tasks": tasks, "tau": 0})[0]["nodes"])

    def beside_floor(
        self, lines: Sequence[Line], repeats: int = REPEATS, **options: Any
    ) -> tuple[float, list[float], list[Result]]:
        """The median floor, each line's median seconds, and its last result, taken in turns."""
        floors, seconds, results = [], [], []
        for line in lines:
            runs = [
                (self.floor(line), *timed(lambda: self.ask(line, **options)))  # noqa: B023
                for _ in range(repeats)
            ]
            floors.append(median(run[0] for run in runs))
            seconds.append(median(run[1] for run in runs))
            results.append(runs[-1][2])
        return median(floors), seconds, results

    def warm_up(self) -> None:
        self.graph.warm()
        for line in self.suite("paper", "wide") * 2 + self.suite("planning", "challenge"):
            self.floor(line)
            self.ask(line)
        for line in self.suite("mixed"):
            self.ask(line, time_limit=0.5)


@contextmanager
def serving(
    name: str, tables: Callable[[], Tables], lines: list[Line], homes: Path | None
) -> Iterator[Bench]:
    """A server of its own for a graph. One under `homes` keeps its import for the next run."""
    with TemporaryDirectory() as scratch:
        server = LocalServer((homes or Path(scratch)) / name)
        try:
            with Graph(open_local(server)) as graph:
                if not graph.info()["objects"]:
                    graph.load(tables())
            bench = Bench(name, server.start(), open_local(server), lines)
            with bench.graph:
                bench.warm_up()
                yield bench
        finally:
            server.stop()


def serving_folder(folder: Path, homes: Path | None) -> Any:
    """The same for a folder with three tables and `queries.jsonl`."""
    return serving(folder.name, lambda: read_tables(folder), lines_of(folder), homes)


def lines_of(folder: Path) -> list[Line]:
    """The queries of every JSON Lines file in a folder."""
    files = sorted(folder.glob("*.jsonl"), reverse=True)
    return [json.loads(text) for file in files for text in file.read_text().splitlines()]


def keywords(line: Line) -> dict[str, Any]:
    """A line's query, as `Graph.find` takes it."""
    return parse_line(json.dumps(line))[0]


def timed(work: Callable[[], T]) -> tuple[float, T]:
    started = time.perf_counter()
    outcome = work()
    return time.perf_counter() - started, outcome


def check(line: Line, status: str, objective: float | None, cost: float | None = None) -> None:
    """Stop the run if an answer contradicts the listed one."""
    listed, found = line.get("objective") or 0, objective or 0
    if status == "infeasible":
        wrong = line["status"] != "infeasible"
    elif line["status"] == "infeasible":
        wrong = objective is not None
    elif line.get("cost") is not None:
        other = "objective" in line and abs(found - listed) > 1e-6
        other |= cost != line["cost"]
        wrong = (cost or inf) < line["cost"] or (status == "optimal" and other)
    else:
        too_good = line["status"] == "optimal" and found > listed + 1e-6
        wrong = too_good or (status == "optimal" and found < listed - 1e-6)
    if wrong:
        raise SystemExit(f"Wrong answer: {status} {objective} for {line}")


def proven(results: Iterable[Result]) -> int:
    return sum(result.status in ("optimal", "infeasible") for result in results)


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.0f} ms"


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Markdown, a row at a time as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{' --- |' * len(header)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
