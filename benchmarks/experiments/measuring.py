"""Run a panel's queries, and reduce them to one row for each series and value."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import inf, nan
from statistics import fmean, median
from typing import Any

from benchmarks.experiments.panels import Panel
from toss_neo import Graph, Result

TIME_LIMIT = 5.0
BRUTE_QUERIES = 3  # It runs to the time limit on most.


@dataclass
class Experiment:
    """Queries on one graph, each with p = 5 and tau = 0.3 unless a panel varies that."""

    graph: Graph
    task_sets: Sequence[Sequence[str]]
    task_count: int
    _results: dict[str, list[Result]] = field(default_factory=dict)

    def rows(self, panel: Panel) -> Iterator[dict[str, Any]]:
        for series, options in panel.series.items():
            for value in panel.values:
                query = {"tasks": self.task_count, "size": 5, "tau": 0.3, **options}
                query[panel.parameter] = value
                optima = self._run(query | {"method": "auto", "without": ()})
                where = {"parameter": panel.parameter, "value": value, "series": series}
                yield {"panel": panel.title, **where, **_reduce(self._run(query), optima)}

    def _run(self, query: dict[str, Any]) -> list[Result]:
        query = {
            name: v for name, v in query.items() if name != "budget" or query["method"] == "rass"
        }
        key = repr(sorted(query.items()))
        if key not in self._results:
            count = query.pop("tasks")
            sets = self.task_sets[: BRUTE_QUERIES if query["method"] == "brute" else None]
            self._results[key] = [
                self.graph.find(tasks[:count], **query, time_limit=TIME_LIMIT, explain=False)
                for tasks in sets
            ]
        return self._results[key]


def _reduce(results: list[Result], optima: list[Result]) -> dict[str, Any]:
    """Quality is measured on the queries that have a valid group. No group counts as 0."""
    solvable = [(one, best) for one, best in zip(results, optima, strict=False) if best.members]
    valid = [one.status in ("optimal", "feasible") for one, _ in solvable]
    equal = [abs((one.objective or 0) - (best.objective or 0)) < 1e-9 for one, best in solvable]
    groups = [one for one, _ in solvable if one.members]
    return {
        "queries": len(results),
        "solvable": len(solvable),
        "timed_out": sum(one.stopped == "time_limit" for one in results),
        "seconds": median(one.seconds for one in results),
        "objective": _mean([one.objective or 0 for one, _ in solvable]),
        "feasibility": _mean(valid),
        "optimality": _mean([a and b for a, b in zip(valid, equal, strict=True)]),
        "mean_hops": _mean([_mean_hops(one) for one in groups if one.diameter not in (None, inf)]),
        "mean_degree": _mean([2 * len(one.edges) / len(one.members) for one in groups]),
        "examined": _mean([one.statistics.get("examined", 0) for one in results]),
        "expansions": _mean([one.statistics.get("expansions", 0) for one in results]),
    }


def _mean_hops(result: Result) -> float:
    return fmean([1] * len(result.edges) + [len(route) - 1 for route in result.routes])


def _mean(values: Sequence[float]) -> float:
    return fmean(values) if values else nan
