"""Who serves what. A *demand* is a task or, in a query with sites, a task at one site."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from toss_neo.solvers.arrays import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Demands:
    """A sparse matrix of accuracies. Its *entries* are in order of demand, the most accurate first.

    Attributes:
        servers: For each entry, who serves: a node or, once `renumbered`, a rank.
        starts: For each demand, its first entry. Then comes the number of entries.
        tasks: For each demand, the place of its task in the query.
        weights: For each demand, the task's weight times the site's.
        merged_into: The demand that stands for each of the query's own, by task and then by site.
    """

    servers: Ints
    accuracy: Floats
    starts: Ints
    tasks: Ints
    weights: Floats
    merged_into: Ints

    def __len__(self) -> int:
        return len(self.weights)

    @cached_property
    def counts(self) -> Ints:
        """How many serve each demand."""
        return np.diff(self.starts)

    @cached_property
    def demand(self) -> Ints:
        """The demand of each entry."""
        return np.repeat(np.arange(len(self)), self.counts)

    def of(self, demand: int) -> Ints:
        """Those who serve one demand."""
        return self.servers[self.starts[demand] : self.starts[demand + 1]]

    def entries(self, rank: int) -> Ints:
        """The entries of one rank."""
        order, starts = self._by_server
        return order[starts[rank] : starts[rank + 1]] if rank + 1 < len(starts) else order[:0]

    def entries_by(self, ranks: Iterable[int]) -> Ints:
        """The entries of some ranks."""
        return np.concatenate([self.starts[:0], *map(self.entries, ranks)])

    def entries_of(self, demands: Ints) -> Ints:
        """The entries of some demands."""
        counts = self.counts[demands]
        entries: Ints = np.repeat(self.starts[demands + 1] - counts.cumsum(), counts)
        return entries + np.arange(len(entries))

    def serving(self, ranks: list[int] | tuple[int, ...]) -> Ints:
        """How many of some ranks serve each demand."""
        return np.bincount(self.demand[self.entries_by(ranks)], minlength=len(self))

    def totals(self, amounts: Floats) -> Floats:
        """For each demand, the sum of an amount over its entries."""
        return np.bincount(self.demand, amounts, len(self)).astype(float, copy=False)

    def renumbered(self, ranks: Ints) -> "Demands":
        """The same with these ranks for the servers, and without the entries whose rank is -1."""
        return self._kept(ranks >= 0, ranks, np.arange(len(self)), self.merged_into)

    def merged(self) -> "Demands":
        """The same with one demand for all of a task's that the same objects serve."""
        spans = zip(self.tasks.tolist(), pairwise(self.starts.tolist()), strict=True)
        keys = ((task, self.servers[start:end].tobytes()) for task, (start, end) in spans)
        numbers: dict[tuple[int, bytes], int] = {}
        into = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int64)
        firsts = np.unique(into, return_index=True)[1]
        return self._kept(
            np.isin(np.arange(len(self)), firsts)[self.demand], self.servers, firsts, into
        )

    def _kept(self, entries: Flags, servers: Ints, demands: Ints, into: Ints) -> "Demands":
        counts = np.bincount(self.demand[entries], minlength=len(self))[demands]
        merging = len(demands) < len(self)
        weights = np.bincount(into, self.weights).astype(float) if merging else self.weights
        starts = np.concatenate([[0], counts.cumsum()])
        return Demands(
            servers[entries], self.accuracy[entries], starts, self.tasks[demands], weights, into
        )

    @cached_property
    def _by_server(self) -> tuple[Ints, Ints]:
        starts = np.concatenate([[0], np.bincount(self.servers).cumsum()])
        return self.servers.argsort(kind="stable"), starts
