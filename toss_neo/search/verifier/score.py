"""What a group serves and what that is worth, straight from the definition."""

from array import array
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import product
from math import fsum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from toss_neo.arithmetic import is_amount
from toss_neo.positions import EARTH_KM
from toss_neo.query import Id, Query
from toss_neo.results.answer import Coverage, Demand, Loss, Member, tidy
from toss_neo.store.evidence import Evidence

Table = NDArray[np.float64]  # By task, then by site. A query without sites has one column.
Rows = NDArray[np.int64]

# What each score makes of a demand that has two values from different members.
_JOINS: dict[str, Callable[[Table, Table], Table]] = {
    "sum": np.add,
    "best": np.maximum,
    "any": lambda one, other: one + other * (1 - one),
}


class Service:
    """The accuracy with which each member serves each demand."""

    def __init__(self, query: Query, group: Evidence) -> None:
        self._query, self._group = query, group
        self._members = sorted(group.members.values(), key=lambda member: str(member.id))
        sites = [site.weight for site in group.sites] or [1.0]
        self.weights: Table = np.outer(list(map(query.weight, query.tasks)), sites)

    @cached_property
    def counts(self) -> Table:
        """How many members serve each demand."""
        counts = 0 * self.weights
        for _, rows, table in self._tables():
            counts[rows] += table > 0
        return counts

    @cached_property
    def values(self) -> Table:
        """What the score makes of each demand."""
        values, join = 0 * self.weights, _JOINS[self._query.scored_by]
        for _, rows, table in self._tables():
            values[rows] = join(values[rows], table)
        return values

    def objective(self) -> float:
        """The sum of weight times value."""
        return tidy(fsum((self.weights * self.values).ravel().tolist()))

    def gains(self) -> dict[str, float]:
        """By id, how far the objective would fall without each member."""
        return {str(member): gain for member, (gain, _) in self._without.items()}

    def coverage(self) -> Coverage:
        """The share that is served, and each demand."""
        best, leaders = 0 * self.weights, np.full(self.weights.shape, None, object)
        for member, rows, table in self._tables():
            tasks, sites = np.nonzero(table > best[rows])
            leaders[rows[tasks], sites], best[rows] = member.id, np.maximum(best[rows], table)
        pairs = product(self._query.tasks, self._group.sites or (None,))
        cells = (table.ravel().tolist() for table in (self.weights, self.values.round(14), leaders))
        demands = tuple(Demand(*pair, *own) for pair, *own in zip(pairs, *cells, strict=True))
        whole, ranges = self.weights.sum(), {one.id: self._range(one) for one in self._members}
        return Coverage(
            share=tidy(self.weights[best > 0].sum() / whole) if whole else 1.0,
            reachable=None,
            demands=demands,
            sites=tuple(self._group.sites),
            ranges={member: far for member, far in ranges.items() if far is not None},
            losses={member: loss for member, (_, loss) in self._without.items()},
        )

    @cached_property
    def _without(self) -> dict[Id, tuple[float, Loss]]:
        """For each member, how far the objective would fall without it, and where."""
        found, join, whole = {}, _JOINS[self._query.scored_by], self.weights.sum() or 1
        indexes = np.arange(self.weights.size, dtype=np.intc).reshape(self.weights.shape)
        # What those before a member make of its demands, and then what those after it do.
        earlier, later, before = *np.zeros((2, *self.weights.shape)), {}
        for member, rows, table in self._tables():
            before[member.id] = earlier[rows][table > 0]
            earlier[rows] = join(earlier[rows], table)
        for member, rows, table in self._tables(reversed):
            served = table > 0
            others = join(before.pop(member.id), later[rows][served])
            weights, falls = self.weights[rows][served], join(others, table[served]) - others
            loss = Loss(
                demands=array("i", indexes[rows][served][falls > 0].tobytes()),
                left=array("d", others[falls > 0].tobytes()),
                share=tidy(weights[others == 0].sum() / whole),
            )
            found[member.id] = float(f"{(weights * falls).sum():.12g}"), loss
            later[rows] = join(later[rows], table)
        return found

    def _tables(self, order: Callable[..., Any] = iter) -> Iterator[tuple[Member, Rows, Table]]:
        """Each member with the rows of its tasks. All tables at once could fill the memory."""
        for member, rows, in_range in order(self._factors):
            yield member, rows, np.outer(list(member.accuracy.values()), in_range)

    @cached_property
    def _factors(self) -> list[tuple[Member, Rows, NDArray[np.bool_]]]:
        row = {task: place for place, task in enumerate(self._query.tasks)}
        return [
            (one, np.array([row[task] for task in one.accuracy], np.int64), self._in_range(one))
            for one in self._members
        ]

    def _range(self, member: Member) -> float | None:
        given = self._query.range
        far: Any = member.properties.get(given, -1) if isinstance(given, str) else given
        return far * self._group.range_scale if is_amount(far) and far >= 0 else None

    def _in_range(self, member: Member) -> NDArray[np.bool_]:
        axes, far, sites = self._group.axes, self._range(member), self._sites
        if self._query.range is None or not axes:
            return np.ones(1, bool)
        if not (here := axes.position(member.properties)) or far is None:
            return np.zeros(len(sites), bool)
        if axes.geographic:  # The haversine formula.
            north, east = np.sin(np.radians(sites - here) / 2).T
            rings = np.cos(np.radians(here[0])) * np.cos(np.radians(sites[:, 0]))
            distances = 2 * EARTH_KM * np.arcsin(np.sqrt((north**2 + rings * east**2).clip(0, 1)))
        else:
            distances = np.hypot(*(sites - here).T)
        within: NDArray[np.bool_] = distances <= far + axes.slack(here, far)
        return within

    @cached_property
    def _sites(self) -> Table:
        return np.array([site[:2] for site in self._group.sites], float).reshape(-1, 2)
