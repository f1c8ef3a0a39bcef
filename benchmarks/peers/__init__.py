"""toss-neo beside what a user would do instead, fetching included."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import geometric_mean, median
from time import sleep
from typing import Any

from benchmarks.bench import Bench, Line, check, ms, print_table, timed
from benchmarks.peers import cpsat, cpsat_planning, cypher_alone, highs
from toss_neo.errors import OutOfTimeError
from toss_neo.server import Endpoint
from toss_neo.store.session.database import Database

LIMIT = 10.0
_PLANNER = "CP-SAT, planning"
PEERS: dict[str, Callable[[Database, Line, float], Any]] = {
    "CP-SAT": cpsat.solve,
    "Cypher alone": cypher_alone.solve,
    _PLANNER: cpsat_planning.solve,
    "HiGHS": highs.solve,
}
_databases: dict[Endpoint, Database] = {}


def cp_sat(bench: Bench) -> None:
    _compare(bench, bench.suite("paper", "wide"), "CP-SAT")


def cypher(bench: Bench) -> None:
    _compare(bench, bench.suite("paper", "wide"), "Cypher alone")


def planning(bench: Bench) -> None:
    _compare(bench, bench.suite("planning"), _PLANNER)


def _compare(bench: Bench, lines: list[Line], name: str) -> None:
    ours, theirs = [], []
    # OR-Tools and highspy each bring their own HiGHS, so the peers get their own process.
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        for line in lines:
            ours.append(bench.beside_floor([line])[1][0])
            theirs.append(seconds_of(pool, name, bench, line))
    ratios = [slow / fast for slow, fast in zip(theirs, ours, strict=True)]
    finished = f"{sum(seconds < LIMIT for seconds in theirs)} of {len(lines)}"
    spread = f"{min(ratios):.1f}x to {max(ratios):.0f}x"
    header = ["peer", "proven in 10 s", "median", "toss-neo is faster by (geometric mean)", "range"]
    row = [name, finished, ms(median(theirs)), f"{geometric_mean(ratios):.1f}x", spread]
    print_table(f"A peer on {bench.name}", header, [row])


def seconds_of(pool: ProcessPoolExecutor, name: str, bench: Bench, line: Line) -> float:
    """How long a peer takes for a proof, in the pool's process."""
    seconds = pool.submit(_run, name, bench.endpoint, line).result()
    if seconds < LIMIT / 4:  # Again, now that the server has planned it.
        seconds = pool.submit(_run, name, bench.endpoint, line).result()
    _wait_until_idle(bench)
    return seconds


def _run(name: str, endpoint: Endpoint, line: Line) -> float:
    """A peer's seconds for a proof. Running out of time counts as the limit."""
    if endpoint not in _databases:
        _databases[endpoint] = Database(endpoint.uri, endpoint.user, endpoint.password)
    try:
        seconds, found = timed(lambda: PEERS[name](_databases[endpoint], line, LIMIT))
    except OutOfTimeError:
        return LIMIT
    objective, cost = found if isinstance(found, tuple) else (found, None)
    check(line, "infeasible" if objective is None else "optimal", objective, cost)
    return min(seconds, LIMIT)


def _wait_until_idle(bench: Bench) -> None:
    """A query that timed out runs on for a moment, and must not slow the next."""
    for _ in range(1000):
        if len(bench.database.read("SHOW TRANSACTIONS YIELD transactionId")) == 1:
            return
        sleep(0.1)
