"""What a group serves and what that is worth, straight from the definition."""

from collections.abc import Iterator
from functools import cached_property
from itertools import product
from math import fsum

import numpy as np
from numpy.typing import NDArray

from toss_neo.arithmetic import is_amount
from toss_neo.positions import EARTH_KM
from toss_neo.query import Query
from toss_neo.results.answer import Coverage, Demand, Member, tidy
from toss_neo.store.evidence import Evidence

Table = NDArray[np.float64]  # By task, then by site. A query without sites has one column.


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
        return sum(map(np.sign, self._tables()), 0 * self.weights)

    @cached_property
    def values(self) -> Table:
        """What the score makes of each demand."""
        values = 0 * self.weights
        for table in self._tables():
            values = self._joined(values, table)
        return values

    def objective(self) -> float:
        """The sum of weight times value."""
        return tidy(fsum((self.weights * self.values).ravel().tolist()))

    def gains(self) -> dict[str, float]:
        """By id, how far the objective would fall without each member."""
        best, second = np.zeros((2, *self.weights.shape))
        certain, missed = 0 * self.weights, np.ones_like(self.weights)
        for table in self._tables():
            second, best = np.maximum(second, np.minimum(best, table)), np.maximum(best, table)
            certain, missed = certain + (table == 1), missed * np.where(table < 1, 1 - table, 1)
        gains = {}
        for member, table in zip(self._members, self._tables(), strict=True):
            lost = table
            if self._query.scored_by == "best":
                lost = np.maximum(table - second, 0)
            elif self._query.scored_by == "any":  # It counts only if all the others fail.
                others = missed / np.where(table < 1, 1 - table, 1) * (certain == (table == 1))
                lost = table * others
            gains[str(member.id)] = float(f"{(self.weights * lost).sum():.12g}")
        return gains

    def coverage(self) -> Coverage:
        """The share that is served, and each demand."""
        best, leaders = 0 * self.weights, np.full(self.weights.shape, None, object)
        for member, table in zip(self._members, self._tables(), strict=True):
            leaders[table > best], best = member.id, np.maximum(best, table)
        pairs = product(self._query.tasks, self._group.sites or (None,))
        cells = (table.ravel().tolist() for table in (self.weights, self.values.round(14), leaders))
        demands = tuple(Demand(*pair, *own) for pair, *own in zip(pairs, *cells, strict=True))
        whole = self.weights.sum()
        share = tidy(self.weights[best > 0].sum() / whole) if whole else 1.0
        return Coverage(share=share, reachable=None, demands=demands)

    def _joined(self, values: Table, table: Table) -> Table:
        if self._query.scored_by == "best":
            return np.maximum(values, table)
        return values + table * ((1 - values) if self._query.scored_by == "any" else 1)

    def _tables(self) -> Iterator[Table]:
        """One member at a time, since all together could fill the memory."""
        return (np.outer(accuracy, in_range) for accuracy, in_range in self._factors)

    @cached_property
    def _factors(self) -> list[tuple[Table, NDArray[np.bool_]]]:
        tasks = self._query.tasks
        return [
            (np.array([member.accuracy.get(task, 0) for task in tasks]), self._in_range(member))
            for member in self._members
        ]

    def _in_range(self, member: Member) -> NDArray[np.bool_]:
        axes, given, sites = self._group.axes, self._query.range, self._sites
        if given is None or not axes:
            return np.ones(1, bool)
        far = member.properties.get(given, -1) if isinstance(given, str) else given
        if not (here := axes.position(member.properties)) or not is_amount(far) or far < 0:
            return np.zeros(len(sites), bool)
        far *= self._group.range_scale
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
