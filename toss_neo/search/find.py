"""The way of one query: filter in the database, solve, read the evidence, verify."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError, InternalError, OutOfTimeError
from toss_neo.query import Query
from toss_neo.query.request import Settings
from toss_neo.results.answer import tidy
from toss_neo.results.result import Result
from toss_neo.search.verifier.result import Claim, verify
from toss_neo.search.watcher import Watcher, plain_bound
from toss_neo.search.weak_points import weak_points
from toss_neo.solvers.model.problem import Problem
from toss_neo.solvers.ranking import Goal, Ranking
from toss_neo.solvers.solve import solve
from toss_neo.store.evidence import read_evidence, seconds_for_evidence
from toss_neo.store.filters.candidates import Filters, opening
from toss_neo.store.filters.properties import as_stored
from toss_neo.store.mapping.checks import warn_of_scans
from toss_neo.store.predicates import now_if_used
from toss_neo.store.session.bookmarks import State
from toss_neo.store.session.snapshot import Snapshot, Source, read_steadily

# What is only of interest, such as weak points, may take this share of the limit on top.
_GRACE = 0.05
# The time limit never costs a group: the verifier gives up only on a server that seems to hang.
_SECONDS_TO_VERIFY = 60
# How long a search that has been stopped still waits for a moment between two writes.
_SECONDS_AFTER_A_STOP = 0.5
_KEPT_CHANGING = (
    "The database kept changing: it was written to more often than this question can be read, so "
    "nothing is proven. Ask again when writes pause, or give a longer --time-limit."
)


class _Solved(NamedTuple):
    """What a search has left for the verifier."""

    filters: Filters
    claim: Claim
    groups: list[frozenset[int]]
    reachable: float


@dataclass
class Search:
    """One query, and the time that it has.

    Attributes:
        watcher: Is shown the groups as they are found.
        state: Once it has run, the state of the database that its result is about, if there is one.
    """

    source: Source
    query: Query
    settings: Settings
    clock: Clock
    goal: Goal = "best"
    watcher: Watcher | None = None
    state: State | None = field(default=None, init=False)
    # The latest groups that passed the verifier, though not in one state, and where.
    _doubtful: tuple[Snapshot, _Solved] | None = field(default=None, init=False)
    _written: bool = field(default=False, init=False)
    _bound: float | None = field(default=None, init=False)

    def run(self) -> Result:
        """Answer the query about one state of the database or, if none is to be had, say so."""
        clock, statistics, result = self.clock, Counter[str](), None
        with clock.running():
            reader = Snapshot(self.source, clock, statistics, opening=opening(self.query))
            result = self._in_one_state(reader)
        if not result or (result.status == "unknown" and self._doubtful):
            result, self.state = self._unproven(), None
        proven = result.status in ("optimal", "infeasible")
        return replace(
            result,
            stopped=None if proven and clock.stopped != "interrupted" else clock.stopped,
            statistics={name: count for name, count in statistics.items() if count},
            seconds=clock.spent(),
        )

    def _in_one_state(self, reader: Snapshot) -> Result:
        """Solve and verify, and after a write do so again with the rows of a quiet moment."""
        solved = None
        while True:
            try:
                with reader.watching_for_imports():
                    solved = solved or self._solved(reader)
                    result = self._verified(reader, solved)
                if reader.held_still(Clock(_SECONDS_TO_VERIFY)):
                    self.state = reader.state
                    return result
                self._doubtful = (reader, solved) if solved.groups else self._doubtful
            except GraphChangedError as error:
                if reader.held_still(Clock(_SECONDS_TO_VERIFY), until_now=True):
                    raise InternalError(
                        f"The verifier rejects what the search found: {error}. Nothing was "
                        "written meanwhile, so this is a bug in toss-neo and no fault of your "
                        "data. Please report it with the query; --method brute may answer it."
                    ) from None
                solved = None
            self._written = True
            patience = Clock(_SECONDS_AFTER_A_STOP) if self.clock.stopped else self.clock
            earlier, reader = reader, reader.again(patience)
            solved = solved if reader.agrees_with(earlier) else None

    def _solved(self, reader: Snapshot) -> _Solved:
        query, clock = as_stored(reader, self.query), self.clock
        warn_of_scans(reader, query)
        filters = Filters(reader, query)
        self._bound = plain_bound(query, filters.places.sites)
        problem = pose(reader, filters)
        clock.keep_back(seconds_for_evidence(query, len(problem.candidates)))
        ranking = Ranking(problem, self.goal)
        if self.watcher:
            self.watcher.follow(ranking, filters.ids, problem.candidates.unit)
        with clock.running():
            solve(problem, self.settings, ranking)
        groups = [group.nodes for group in ranking.groups]
        reachable = _reachable(problem, filters) if groups else 0
        return _Solved(filters, _claim(ranking, problem), groups, reachable)

    def _verified(self, reader: Snapshot, solved: _Solved) -> Result:
        try:
            result = self._from_evidence(reader, solved)
        except KeyboardInterrupt:  # It was meant for the search, whose group must not be lost.
            if self.clock.stopped == "interrupted":
                raise
            self.clock.stopped = "interrupted"
            result = self._from_evidence(reader, solved)
        return replace(
            result,
            left_out=solved.filters.left_out,
            axes=solved.filters.axes,
            distance_unit=solved.filters.axes.unit if solved.filters.axes else "",
            warnings=tuple(reader.warnings),
            now=now_if_used(reader, self.query),
        )

    def _from_evidence(self, reader: Snapshot, solved: _Solved) -> Result:
        filters, claim, nodes, reachable = solved
        query, links, grace = filters.query, filters.links, self.clock.overtime(_GRACE)
        patience = Clock(_SECONDS_TO_VERIFY + 10 * seconds_for_evidence(query, len(filters.ids)))
        groups = read_evidence(reader.afresh(patience), links, filters.places, query, nodes, grace)
        if any(len(group.members) < len(some) for group, some in zip(groups, nodes, strict=True)):
            raise GraphChangedError("a member is no object")
        result = verify(query, self.settings.method, claim, groups)
        if not result.coverage or self.goal != "best":
            return result
        try:
            points = weak_points(reader.afresh(grace), links, query, groups[0])
        except OutOfTimeError:
            points = None
        return replace(
            result, weak_points=points, coverage=replace(result.coverage, reachable=reachable)
        )

    def _unproven(self) -> Result:
        """What is left with no proof: the latest group, if it is still valid."""
        nothing = Claim([], self._bound or plain_bound(self.query), proven=False)
        result = verify(self.query, self.settings.method, nothing, [])
        if self._doubtful:
            reader, solved = self._doubtful
            claim = replace(solved.claim, ceiling=nothing.ceiling, proven=False, cost_bound=None)
            with suppress(GraphChangedError, OutOfTimeError):
                *_, result = read_steadily(
                    reader,
                    Clock(_SECONDS_TO_VERIFY),
                    lambda now: self._verified(now, solved._replace(claim=claim)),
                )
            result = replace(result, warnings=tuple(reader.warnings))
        return replace(result, warnings=(*result.warnings, *[_KEPT_CHANGING] * self._written))


def pose(reader: Snapshot, filters: Filters) -> Problem:
    """Fetch a query's candidates, and give the solvers their view of the database."""
    candidates = filters.candidates()
    reader.statistics["candidates"] = len(candidates)
    network, attributes = filters.network(candidates.nodes), filters.attributes
    return Problem(filters.query, candidates, network, reader.clock, reader.statistics, attributes)


def _reachable(problem: Problem, filters: Filters) -> float:
    """The share of all the weight that some candidate serves."""
    query, candidates = problem.query, problem.candidates
    if query.has_sites:
        weights, served = candidates.demands.weights, candidates.demands.counts > 0
    else:  # The paper's question needs no matrix.
        servers = map(filters.passing_tau[1].__getitem__, query.tasks)
        served = np.array([(candidates.ranks(edges.nodes) >= 0).any() for edges in servers])
        weights = np.array(list(map(query.weight, query.tasks)))
    return tidy(weights[served].sum() / weights.sum()) if weights.sum() else 1.0


def _claim(ranking: Ranking, problem: Problem) -> Claim:
    groups, query, unit = ranking.groups, problem.query, problem.candidates.unit
    # The search rounds what each member adds to each demand to a unit.
    rounding = unit * query.size * len(query.tasks) * (len(problem.attributes.sites) or 1)
    values = [group.value * unit for group in groups]
    claim = Claim(values, max(ranking.ceiling, 0) * unit, ranking.proven, rounding=rounding)
    if not (cost := ranking.cost) or ranking.goal != "best":
        return claim
    costs = [cost.number(group.nodes) for group in groups]
    return replace(claim, costs=costs, cost_bound=ranking.cost_bound)
