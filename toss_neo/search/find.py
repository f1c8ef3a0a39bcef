"""The way of one query: filter in the database, solve, read the evidence, verify."""

from collections import Counter
from dataclasses import dataclass, replace

from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError, OutOfTimeError
from toss_neo.query import Query
from toss_neo.request import Settings
from toss_neo.result import Result
from toss_neo.search.verifier import Claim, verify
from toss_neo.search.watching import Watcher, plain_bound
from toss_neo.search.weak_points import weak_points
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.ranking import Goal, Ranking
from toss_neo.solvers.solve import solve
from toss_neo.store.reading.cache import Cache
from toss_neo.store.reading.evidence import planning_ahead, read_evidence, seconds_for_evidence
from toss_neo.store.reading.filters import Filters
from toss_neo.store.reading.properties import in_stored_units
from toss_neo.store.reading.reader import ATTEMPTS
from toss_neo.store.reading.snapshot import Snapshot, Source

# The verifier may run this far past the limit: without it, the search's work would be lost.
_GRACE = 0.05


@dataclass(frozen=True)
class Search:
    """One query, and the time that it has.

    Attributes:
        watcher: Is shown the groups as they are found.
    """

    source: Source
    query: Query
    settings: Settings
    clock: Clock
    goal: Goal = "best"
    watcher: Watcher | None = None

    def run(self) -> Result:
        """Answer the query, starting again if the graph changes under it."""
        clock, source, statistics = self.clock, self.source, Counter[str]()
        result, change = self._nothing(self.query, plain_bound(self.query)), None
        with clock.running():
            for _ in range(ATTEMPTS):
                try:
                    reader = Snapshot(source, clock, statistics)
                    with reader.watching_for_imports():
                        found = self._attempt(reader)
                        if self._held_still(reader):
                            result, change = found, None
                            break
                    result, change = self._unproven(found), "something was written"
                except GraphChangedError as error:
                    change = str(error)
                # With a memo of its own, a search can tell whether a write touched what it read.
                source = source._replace(cache=Cache())
        if change:
            message = f"The graph kept changing during the search ({change}). Ask again."
            result = replace(result, warnings=(*result.warnings, message))
        proven = result.status in ("optimal", "infeasible")
        return replace(
            result,
            stopped=None if proven and clock.stopped != "interrupted" else clock.stopped,
            statistics={name: count for name, count in statistics.items() if count},
            seconds=clock.spent(),
        )

    def _attempt(self, reader: Snapshot) -> Result:
        query, clock = in_stored_units(reader, self.query), self.clock
        filters = Filters(reader, query)
        problem = pose(reader, filters)
        clock.keep_back(seconds_for_evidence(query, len(problem.candidates)))
        ranking = Ranking(problem, self.goal)
        if self.watcher:
            self.watcher.follow(ranking, filters.ids, problem.candidates.unit)
        with planning_ahead(reader, filters.topology, query), clock.running():
            solve(problem, self.settings, ranking)
        try:
            result = self._verified(reader, filters, ranking, problem.candidates.unit)
        except KeyboardInterrupt:  # It was meant for the search, whose group must not be lost.
            if clock.stopped == "interrupted":
                raise
            clock.stopped = "interrupted"
            result = self._verified(reader, filters, ranking, problem.candidates.unit)
        return replace(
            result,
            left_out=filters.left_out,
            distance_unit=filters.axes.unit if filters.axes else "",
            warnings=tuple(reader.warnings),
        )

    def _verified(
        self, reader: Snapshot, filters: Filters, ranking: Ranking, unit: float
    ) -> Result:
        query, topology, clock = filters.query, filters.topology, self.clock.overtime(_GRACE)
        claim = _claim(ranking, unit)
        nodes = [group.nodes for group in ranking.groups]
        try:
            groups = read_evidence(reader.afresh(clock), topology, filters.axes, query, nodes)
        except OutOfTimeError:  # A group that could not be verified is not reported.
            self.clock.stopped = self.clock.stopped or "time_limit"
            bound = plain_bound(query) if query.has_cost else max([claim.ceiling, *claim.values])
            return self._nothing(query, bound)
        if any(len(group.members) < len(some) for group, some in zip(groups, nodes, strict=True)):
            raise GraphChangedError("a member is gone")
        result = verify(query, self.settings.method, claim, groups)
        if not groups or self.goal != "best":
            return result
        try:
            return replace(
                result, weak_points=weak_points(reader.under(clock), topology, query, groups[0])
            )
        except OutOfTimeError:
            return replace(result, weak_points=None)

    def _held_still(self, reader: Snapshot) -> bool:
        try:
            return reader.held_still(self.clock.overtime(_GRACE))
        except OutOfTimeError:
            return False

    def _unproven(self, result: Result) -> Result:
        """What is left of a result if the graph has changed: its group, which was verified."""
        status = {"optimal": "feasible", "infeasible": "unknown"}.get(result.status, result.status)
        bounds = {"upper_bound": plain_bound(self.query), "cost_bound": None}
        return replace(result, status=status, **bounds)  # type: ignore[arg-type]

    def _nothing(self, query: Query, bound: float) -> Result:
        return verify(query, self.settings.method, Claim([], bound, proven=False), [])


def pose(reader: Snapshot, filters: Filters) -> Problem:
    """Fetch a query's candidates, and give the solvers their view of the database."""
    candidates = filters.candidates()
    reader.statistics["candidates"] = len(candidates)
    network, attributes = filters.network(), filters.attributes
    return Problem(filters.query, candidates, network, reader.clock, reader.statistics, attributes)


def _claim(ranking: Ranking, unit: float) -> Claim:
    groups = ranking.groups
    values = [group.value * unit for group in groups]
    claim = Claim(values, max(ranking.ceiling, 0) * unit, ranking.proven)
    if not (cost := ranking.cost) or ranking.goal != "best":
        return claim
    costs = [cost.number(group.nodes) for group in groups]
    return replace(claim, costs=costs, cost_bound=ranking.cost_bound)
