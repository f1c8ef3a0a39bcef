"""Say why a query has no group: where the candidates went, which rules clash, and what helps."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError
from toss_neo.query import Query
from toss_neo.query.comparisons import Comparison
from toss_neo.query.request import Settings
from toss_neo.results.answer import Explanation, Removal, Suggestion
from toss_neo.results.result import Result
from toss_neo.search.explain.changes import nearest, smaller_sizes
from toss_neo.search.explain.clash import Clause, clash, clauses_of, without
from toss_neo.search.explain.funnel import count
from toss_neo.search.explain.trials import Trials, ids_of
from toss_neo.search.find import Search
from toss_neo.solvers.constraints import rules_of
from toss_neo.solvers.constraints.forms.rule import Change
from toss_neo.solvers.ranking import Goal
from toss_neo.store.filters.candidates import Filters
from toss_neo.store.predicates import kind_of
from toss_neo.store.session.bookmarks import State
from toss_neo.store.session.snapshot import Snapshot, Source


def explain(source: Source, query: Query, clock: Clock, state: State | None) -> Explanation:
    """Explain a query that is infeasible in a state of the database, as far as the clock allows."""
    funnel: dict[str, int] = {}
    notes: list[str] = []
    trials = _Neo4jTrials(source, query, state)
    why = remedies(trials, 0, Clock(0))
    with clock.running(), suppress(GraphChangedError):
        trials.reader = Snapshot(source, clock)
        with trials.reader.watching_for_imports():
            count(trials.reader, trials.query, funnel, notes)
            why = remedies(trials, funnel["pass_filters"], clock)
        if not (trials.one_state and trials.reader.state == state):
            notes.append("The database was written to meanwhile, so this may be incomplete.")
            why = replace(why, complete=False)
    return replace(why, funnel=funnel, notes=tuple(notes))


def remedies(trials: Trials, candidates: int, clock: Clock) -> Explanation:
    """The clash and the changes that help, for a query with so many candidates."""
    query = trials.query
    clauses = clauses_of(query)
    suggestions: list[Suggestion] = []
    removals: list[Removal] = []
    with clock.running():
        clock.check()
        clauses = clash(trials, clauses, clock.share(0.5))
        # One change can help only if it is to a rule of the clash, or to the size.
        changes: list[tuple[Change | None, Clause | None]] = [
            (rule.nearest(trials, clause.item or ""), clause)
            for clause in clauses
            for rule in rules_of(query)
            if rule.name in (clause.rule.name, *clause.rule.companions)
        ]
        changes += [
            (rule.nearest(trials, ""), None)
            for rule in rules_of(query)
            if rule.helps & {one.rule.name for one in clauses}
        ]
        helped = _suggest(
            trials, [*changes, (smaller_sizes(query, candidates), None)], clock, suggestions
        )
        _remove(trials, [one for one in clauses if one not in helped], clock, removals)
    return Explanation(
        funnel={},
        notes=(),
        suggestions=tuple(suggestions),
        complete=trials.complete and not clock.stopped,
        clash=tuple(one.flags for one in clauses) or (f"--size {_sizes(query)}",),
        removals=tuple(removals),
    )


class _Neo4jTrials(Trials):
    reader: Snapshot

    def __init__(self, source: Source, query: Query, state: State | None) -> None:
        super().__init__(query)
        self._source, self._state = source, state
        self.one_state = True

    def search(self, query: Query, clock: Clock, goal: Goal) -> Result:
        search = Search(self._source, query, Settings(), clock, goal)
        result = search.run()
        self.one_state &= search.state == self._state or result.status == "unknown"
        return result

    def distances(self, query: Query) -> Iterable[float]:
        filters = Filters(self.reader, query)
        filters.candidates()
        if query.allow_idle:
            filters.idle(None, 1)
        assert filters.axes and query.near
        place, slack = query.near[:2], filters.axes.slack
        return (far - slack(place, far) / 2 for far in filters.distances.values())

    def link_levels(self, comparison: Comparison) -> tuple[float | None, Sequence[float]]:
        limit = comparison.values[0].number(kind_of(self.reader, comparison.key, "links"))
        return limit, self.reader.one("link_levels", key=comparison.key)["values"]


def _suggest(
    trials: Trials,
    changes: Iterable[tuple[Change | None, Clause | None]],
    clock: Clock,
    found: list[Suggestion],
) -> list[Clause | None]:
    """Add to `found` as it goes, which a time-out leaves standing. Return the clauses it eases."""
    tried = [(change, clause) for change, clause in changes if change and change.values]
    helped = []
    for done, (change, clause) in enumerate(sorted(tried, key=lambda pair: pair[0].place)):
        if suggestion := nearest(trials, change, clock.share(1 / (len(tried) - done))):
            found.append(suggestion)
            helped.append(clause)
    return helped


def _remove(trials: Trials, clauses: list[Clause], clock: Clock, found: list[Removal]) -> None:
    for done, clause in enumerate(clauses):
        change = without(trials.query, [clause])
        if result := trials.group(change, clock.share(1 / (len(clauses) - done))):
            found.append(Removal(rule=clause.flags, members=ids_of(result), change=change))


def _sizes(query: Query) -> str:
    return f"{query.min_size}..{query.size}" if query.min_size else str(query.size)
