"""The way of one query: filter in the database, solve, read the evidence, verify."""

import warnings
from collections import Counter
from dataclasses import replace
from time import monotonic

from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError, OutOfTimeError, TossWarning
from toss_neo.query import Query
from toss_neo.request import Settings
from toss_neo.result import Result
from toss_neo.schema import Schema
from toss_neo.search.verifier import Claim, verify
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.solve import solve
from toss_neo.store.connection import Database
from toss_neo.store.reading.evidence import planning_ahead, read_evidence, seconds_for_evidence
from toss_neo.store.reading.filters import Filters
from toss_neo.store.reading.network import Neo4jNetwork
from toss_neo.store.reading.reader import ATTEMPTS, Reader

# The verifier may run this far past the limit: without it, the search's work would be lost.
_GRACE = 0.05


def search(
    database: Database, schema: Schema, query: Query, settings: Settings, *, any_group: bool = False
) -> Result:
    """Answer a query, starting again if the graph changes under it.

    With `any_group`, stop at the first valid group.
    """
    started, statistics = monotonic(), Counter[str]()
    limit = Clock(settings.time_limit * (1 + _GRACE))
    clock = Clock(settings.time_limit)
    # With nothing fetched, all that is known is that no weight exceeds 1.
    unknown = Claim([], query.size * sum(map(query.weight, query.tasks)), proven=False)
    result = verify(query, settings.method, unknown, [])

    with clock.running():
        for attempt in range(1, ATTEMPTS + 1):
            try:
                reader = Reader(database, schema, clock, statistics)
                with reader.watching_for_imports():
                    result = _attempt(reader, limit, query, settings, any_group)
                for message in reader.warnings:
                    warnings.warn(message, TossWarning, stacklevel=2)
                break
            except GraphChangedError as change:
                if attempt == ATTEMPTS or clock.stopped:
                    message = f"The graph kept changing during the search ({change}). Ask again."
                    warnings.warn(message, TossWarning, stacklevel=2)
                    break
    proven = result.status in ("optimal", "infeasible")
    return replace(
        result,
        stopped=None if proven and clock.stopped != "interrupted" else clock.stopped,
        statistics={name: count for name, count in statistics.items() if count},
        seconds=monotonic() - started,
    )


def pose(reader: Reader, filters: Filters) -> Problem:
    """Fetch a query's candidates, and give the solvers their view of the database."""
    candidates = filters.candidates()
    reader.statistics["candidates"] = len(candidates)
    network = Neo4jNetwork(reader, filters)
    return Problem(filters.query, candidates, network, reader.clock, reader.statistics)


def _attempt(
    reader: Reader, limit: Clock, query: Query, settings: Settings, any_group: bool
) -> Result:
    problem = pose(reader, Filters(reader, query))
    reader.clock.keep_back(seconds_for_evidence(query, len(problem.candidates)))
    best = Incumbents(query.top, content=any_group)
    best.cap(problem.ceiling(with_idle=query.allow_idle))
    with planning_ahead(reader, query), reader.clock.running():
        solve(problem, settings, best)

    unit = problem.candidates.unit
    ceiling = max(best.ceiling, 0) * unit
    claim = Claim([group.value * unit for group in best.groups], ceiling, best.proven)
    checker = reader.under(limit)
    try:
        groups = read_evidence(checker, query, [group.nodes for group in best.groups])
        checker.check_for_imports()
    except OutOfTimeError:  # A group that could not be verified is not reported.
        reader.clock.stopped = reader.clock.stopped or "time_limit"
        claim, groups = Claim([], max([ceiling, *claim.values]), proven=False), []
    return verify(query, settings.method, claim, groups)
