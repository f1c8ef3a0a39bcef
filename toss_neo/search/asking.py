"""Answer a request: search, explain if there is no group, and pass on the warnings."""

import warnings
from dataclasses import replace

from toss_neo.clock import Clock
from toss_neo.errors import TossWarning
from toss_neo.query.request import Request
from toss_neo.results.result import Result
from toss_neo.search.explain import explain
from toss_neo.search.find import Search
from toss_neo.search.watcher import Watcher
from toss_neo.store.session.snapshot import Source


def ask(source: Source, request: Request) -> Result:
    """The whole answer, within the request's time limit."""
    query, settings = request.query, request.settings
    watcher = Watcher(settings.watch, query) if settings.watch else None
    source.database.end_warming()
    clock = Clock(settings.time_limit, watcher)
    search = Search(source, query, settings, clock.share(1), watcher=watcher)
    result = search.run()
    source.database.cold = False
    if result.status == "infeasible" and settings.explain and not result.stopped:
        explanation = explain(source, result.query, clock, search.state)
        stopped = clock.stopped if clock.stopped == "interrupted" else None
        result = replace(result, explanation=explanation, stopped=stopped)
    said = (*request.ignored(), *source.warnings, *result.warnings)
    result = replace(result, warnings=said, seconds=clock.spent())
    for message in result.warnings:
        warnings.warn(message, TossWarning, stacklevel=4)
    return result
