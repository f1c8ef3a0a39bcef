"""Tell a caller's `watch` function how far a search has come."""

from collections.abc import Callable, Mapping, Sequence
from math import fsum
from time import monotonic

from toss_neo.limits import MAX_DEMANDS
from toss_neo.query import Id, Query
from toss_neo.query.request import Progress
from toss_neo.query.sites import Site
from toss_neo.results.answer import tidy
from toss_neo.solvers.objectives import SCORES
from toss_neo.solvers.ranking import Ranking

# Seconds between reports: about as often as a person can follow.
_INTERVAL = 0.1


def plain_bound(query: Query, sites: Sequence[Site] | None = None) -> float:
    """The bound that needs no data: no accuracy exceeds 1.

    Until its `sites` are known, a pattern or a grid may stand for as many demands as the limit.
    """
    tasks = sum(map(query.weight, query.tasks))
    weights = [one.weight for one in sites or query.sites]
    whole = tasks * (fsum(weights) if query.has_sites else 1)
    if sites is None and (query.tasks_like or query.has_grid):
        whole = MAX_DEMANDS * max([1, *query.weights.values()]) * max([1, *weights])
    return tidy(whole * (1 if SCORES[query.scored_by].saturates else query.size))


class Watcher:
    """Called at each look at the clock, it passes on a report now and then."""

    def __init__(self, watch: Callable[[Progress], bool | None], query: Query) -> None:
        self._watch = watch
        self._query = query
        self._started = self._last = monotonic()
        self._following: tuple[Ranking, Mapping[int, Id], float] | None = None

    def follow(self, ranking: Ranking, ids: Mapping[int, Id], unit: float) -> None:
        """Report on this ranking from now on."""
        self._following = ranking, ids, unit

    def __call__(self) -> None:
        if (now := monotonic()) >= self._last + _INTERVAL:
            stop = self._watch(self._progress(now - self._started))
            self._last = monotonic()
            if stop is True:
                raise KeyboardInterrupt

    def _progress(self, seconds: float) -> Progress:
        members: tuple[Id, ...] = ()
        objective = cost = None
        bound = plain_bound(self._query)
        if self._following:
            ranking, ids, unit = self._following
            bound = tidy(max(ranking.ceiling, 0) * unit)
            for value, nodes in ranking.groups[:1]:
                members = tuple(sorted((ids[node] for node in nodes), key=str))
                objective = tidy(value * unit)
                cost = ranking.cost.number(nodes) if ranking.cost else None
                bound = max(bound, objective)
        return Progress(
            seconds=seconds, members=members, objective=objective, upper_bound=bound, cost=cost
        )
