"""Switch each search, bound and special case off in turn, to see whether it pays.

Queries run on what the graph has kept, and processor time is counted, so the server plays no part.
"""

import time
from collections.abc import Iterator
from contextlib import ExitStack
from multiprocessing import get_context
from typing import Any
from unittest.mock import patch

from benchmarks.bench import Bench, Line, check, keywords, print_table, proven
from toss_neo import Graph, Result, connect
from toss_neo.server import Endpoint
from toss_neo.solvers.kernel import compiler

Timed = list[tuple[float, Line]]  # Each query, after its seconds with everything on.

_LIMIT = 4
_CACHE_MB = 2_000
_WORTH_TIMING = 0.06  # Seconds. A quicker query hardly searches.


def _never(*_: Any) -> int:
    return 10**7  # A search that reports ten seconds of effort gets no other turn in time.


def _nothing(*_: Any) -> None:
    return None


def _true(model: Any, state: Any, depth: int, target: int = 0) -> bool:
    return True


def _no_colours(model: Any, state: Any, depth: int, target: int, rest: Any) -> bool:
    for place in range(len(rest)):
        rest[place] = state.pools[depth][place]
    return True


_SWITCHES: dict[str, dict[str, Any]] = {
    "nothing": {},
    "first group by HAE or RASS": {"exact.auto._start": _nothing},
    "branch and cut": {"exact.branch_and_cut.BranchAndCut.step": _never},
    "kernel": {"exact.kernel_search.KernelSearch.step": _never},
    "tabu search": {"exact.tabu_search.TabuSearch.step": _never},
    "subtree search": {"exact.subtree_search.SubtreeSearch.step": _never},
    "components": {"exact.auto._may_fall_into_parts": _nothing},
    "kernel's windows": {"exact.kernel_search.FIRST_WINDOW": 10**9},
    "kernel's partition bound": {"kernel.search.by_partition": _true},
    "kernel's Lagrangian bound": {"kernel.search.by_prices": _true},
    "kernel's colouring": {"kernel.search.by_colouring": _no_colours},
    "kernel's distance": {"kernel.search.by_distance": _true},
    "tree's peeling": {"constraints.degree._SMALL_POOL": -1},
    "tree's common neighbours": {"constraints.degree._HUB": -1},
    "tree's distance": {"constraints.connected._WIDEST_RING": -1},
    "first tries of some sizes": {"sizes._SHORT_RUN": 0},
}


def ablation(bench: Bench) -> None:
    graph = Graph(bench.database, cache_mb=_CACHE_MB)
    lines = bench.suite("hard", "mixed", "challenge", "planning", "coverage")
    usual = ((min(_ask(graph, line)[0] for _ in range(2)), line) for line in lines)
    timed = [(seconds, line) for seconds, line in usual if seconds > _WORTH_TIMING]
    if not timed:
        return

    def rows() -> Iterator[list[Any]]:
        for name, patches in _SWITCHES.items():
            if any(target.startswith("kernel.search.") for target in patches):
                with get_context("spawn").Pool(1) as pool:
                    yield pool.apply(_row_of_a_new_kernel, (bench.endpoint, timed, name))
            else:
                yield _row(graph, timed, name)

    header = ["switched off", f"proven in {_LIMIT} s", "with a group", "processor time"]
    header += ["the query that suffers most", "the query that gains most"]
    print_table(f"Ablation on {bench.name}", header, rows())


def _row_of_a_new_kernel(endpoint: Endpoint, timed: Timed, name: str) -> list[Any]:
    """Compiled code cannot be patched, so it is compiled again with the patch in place."""
    from numba.extending import register_jitable

    for stand_in in (_true, _no_colours):
        register_jitable(_nrt=False)(stand_in)
    with _switched_off(name):
        compiler._compiled = compiler._build(cached=False)
    with connect(endpoint.uri, password=endpoint.password, cache_mb=_CACHE_MB) as graph:
        for _, line in timed:
            _ask(graph, line, limit=0.5)
        return _row(graph, timed, name)


def _row(graph: Graph, timed: Timed, name: str) -> list[Any]:
    with _switched_off(name):
        seconds, results = zip(*(_ask(graph, line) for _, line in timed), strict=True)
        changes = sorted(range(len(timed)), key=lambda at: seconds[at] / timed[at][0])
        # The extreme of many timings is partly chance, so it is timed again.
        ends = [(timed[at][0], _ask(graph, timed[at][1])[0]) for at in (changes[-1], changes[0])]
    found = [f"{proven(results)} of {len(timed)}", sum(bool(one.members) for one in results)]
    return [name, *found, f"{sum(seconds):.1f} s", *(f"{a:.2f} s to {b:.2f} s" for a, b in ends)]


def _switched_off(name: str) -> ExitStack:
    stack = ExitStack()
    for target, value in _SWITCHES[name].items():
        stack.enter_context(patch(f"toss_neo.solvers.{target}", value))
    return stack


def _ask(graph: Graph, line: Line, limit: float = _LIMIT) -> tuple[float, Result]:
    started = time.process_time()
    result = graph.find(**keywords(line), explain=False, time_limit=limit)
    check(line, result.status, result.objective, result.cost)
    return time.process_time() - started, result
