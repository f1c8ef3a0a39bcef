"""Say why a query has no group: where the candidates went, which rules clash, and what helps."""

from dataclasses import replace

from toss_neo.answer import Explanation, Removal, Suggestion
from toss_neo.clock import Clock
from toss_neo.errors import GraphChangedError
from toss_neo.query import Query
from toss_neo.search.explain.changes import Change, changes_for
from toss_neo.search.explain.clash import Rule, clash, rules_of, without
from toss_neo.search.explain.funnel import count
from toss_neo.search.explain.trials import Trials, ids_of
from toss_neo.store.reading.snapshot import Snapshot, Source


def explain(source: Source, query: Query, clock: Clock) -> Explanation:
    """Explain an infeasible query, as far as the clock allows."""
    query = replace(query, top=1, overlap=None, smallest=False, keep=(), show=())
    funnel: dict[str, int] = {}
    notes: list[str] = []
    rules = rules_of(query)
    suggestions: list[Suggestion] = []
    removals: list[Removal] = []
    trials = Trials(source, query)

    with clock.running():
        try:
            reader = Snapshot(source, clock)
            with reader.watching_for_imports():
                count(reader, query, funnel, notes)
                rules = clash(trials, rules, clock.share(0.5))
                # One change can help only if it is to a rule of the clash, or to the size.
                changes = changes_for(reader, query, rules, funnel["pass_filters"])
                _suggest(trials, changes, clock, suggestions)
                helped = {change.rule for change in changes if change.found}
                _remove(trials, [rule for rule in rules if rule not in helped], clock, removals)
        except GraphChangedError:
            trials.complete = False
    return Explanation(
        funnel=funnel,
        notes=tuple(notes),
        suggestions=tuple(suggestions),
        complete=trials.complete and not clock.stopped,
        clash=tuple(rule.flags for rule in rules) or (f"--size {_sizes(query)}",),
        removals=tuple(removals),
    )


def _suggest(trials: Trials, changes: list[Change], clock: Clock, found: list[Suggestion]) -> None:
    for done, change in enumerate(changes):
        if suggestion := change.nearest(trials, clock.share(1 / (len(changes) - done))):
            found.append(suggestion)


def _remove(trials: Trials, rules: list[Rule], clock: Clock, found: list[Removal]) -> None:
    for done, rule in enumerate(rules):
        change = without(trials.query, [rule])
        if result := trials.group(change, clock.share(1 / (len(rules) - done))):
            found.append(Removal(rule=rule.flags, members=ids_of(result), change=change))


def _sizes(query: Query) -> str:
    return f"{query.min_size}..{query.size}" if query.min_size else str(query.size)
