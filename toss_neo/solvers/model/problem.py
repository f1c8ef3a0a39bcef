"""One query over one list of candidates, as every solver takes it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from toss_neo.clock import Clock
from toss_neo.query import Query
from toss_neo.solvers.arrays import Flags, Floats, Ints
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.attributes import Attributes
from toss_neo.solvers.model.candidates import Candidates
from toss_neo.solvers.model.incumbents import NOTHING, Incumbents
from toss_neo.solvers.model.linear_limit import Limit
from toss_neo.solvers.model.neighbours import Adjacency, Neighbours, OnDemand
from toss_neo.solvers.model.network import Network
from toss_neo.solvers.model.reach import Reach
from toss_neo.solvers.objectives.objective import tolerance

# Set by hand: with more tasks to cover, a search of one size at a time seldom ends.
_FEW_TASKS = 12
_NAMED = 5


class Search(Protocol):
    """A search that can be paused after any step."""

    def step(self) -> int | None:
        """Do a little work and return its effort, or None when nothing is left to do."""

    def bound(self) -> int:
        """No group that this search has yet to look at is worth more."""


class Companion(Search, Protocol):
    """A search over all sizes that has a linear relaxation."""

    def shares(self, nodes: Ints) -> Floats:
        """How much of a member the relaxation last made of each of some candidates."""


def covers(query: Query) -> bool:
    """Whether a query is a covering problem, in which who serves what is the hard part."""
    must_serve = query.cover or bool(query.need)
    return query.is_about_coverage or (must_serve and len(query.tasks) > _FEW_TASKS)


@dataclass(frozen=True, eq=False)
class Problem:
    """A query, its candidates, and the way to learn how they are linked.

    Attributes:
        statistics: What the search did, counted by name.
        edges: Every edge among the candidates, once `peeled` has fetched them.
        limits: What the search asks of a group besides the query's own rules.
        exact: Whether two values that differ by next to nothing must still be told apart.
        all_must_add: Whether a group is of no interest if a member adds nothing to its objective.
        companion: A search over all sizes, which takes turns with those of this one.
    """

    query: Query
    candidates: Candidates
    network: Network
    clock: Clock
    statistics: Counter[str]
    attributes: Attributes = field(default_factory=Attributes)
    edges: Adjacency | None = None
    limits: tuple[Limit, ...] = ()
    exact: bool = False
    all_must_add: bool = False
    companion: Companion | None = None

    @cached_property
    def alpha(self) -> list[int]:
        """What each rank is worth alone."""
        return list(self.candidates.alpha.tolist())

    @cached_property
    def everyone(self) -> int:
        """The set of all ranks."""
        return bits.below(len(self.candidates))

    @cached_property
    def neighbours(self) -> Neighbours:
        """The social edges among the candidates."""
        return self.edges or OnDemand(self.candidates, self.network, 1)

    @cached_property
    def reach(self) -> Reach:
        """Which candidates are within the query's hops of each other."""
        hops = self.query.hops
        assert hops is not None
        whole = self.neighbours if hops == 1 else OnDemand(self.candidates, self.network, hops)
        return Reach(self.candidates, self.network, hops, whole)

    def ceiling(self, *, with_idle: bool = False) -> int:
        """The best candidates' sum of alpha, which no group exceeds. Idle ones may fill it up."""
        enough = with_idle or len(self.candidates) >= self.query.sizes[0]
        objective = self.candidates.objective
        best = int(self.candidates.alpha[: self.query.size].sum())
        return (best if objective.additive else min(best, objective.most)) if enough else NOTHING

    def least_servers(self, *, cover: bool = True) -> Ints:
        """How many members must serve each demand, under `need` and unless told not, `cover`."""
        needs, least = self.query.needs, int(cover and self.query.cover)
        by_task = np.array([max(needs.get(task, 0), least) for task in self.query.tasks])
        return by_task[self.candidates.demands.tasks]

    def demands_named(self, chosen: Flags) -> Iterator[str]:
        """Some demands in words: a phrase for each of their first few tasks."""
        tasks, sites = self.query.tasks, self.attributes.sites
        rows = chosen[self.candidates.demands.merged_into].reshape(len(tasks), -1)
        named = np.flatnonzero(rows.any(axis=1))
        for place in named[:_NAMED].tolist():
            at = [sites[one].label for one in np.flatnonzero(rows[place]).tolist() if sites]
            more = f" and {len(at) - _NAMED:,} more sites" * (len(at) > _NAMED)
            yield tasks[place] + f" at {'; '.join(at[:_NAMED])}{more}" * bool(at)
        if len(named) > _NAMED:
            yield f"{len(named) - _NAMED:,} more tasks"

    def value(self, ranks: Sequence[int]) -> int:
        """What a group is worth."""
        return self.candidates.objective.value(ranks)

    def summed(self, ranks: Sequence[int]) -> int:
        """A group's sum of alpha, which its value never exceeds."""
        return sum(map(self.alpha.__getitem__, ranks))

    def tolerance(self, value: int, grain: int) -> int:
        """How much more than `value` still counts as a tie here."""
        return 0 if self.exact else tolerance(value, grain)

    def offer(self, ranks: Sequence[int], best: Incumbents) -> None:
        """Hand a group to `best`, unchecked."""
        best.offer(self.value(ranks), self.candidates.nodes[list(ranks)].tolist())

    def note(self, rule: str, fired: object = True) -> None:
        """Count a pruning rule if it fired, so that the tests can tell that they reach each one."""
        if fired:
            self.statistics[f"pruned_by_{rule}"] += 1

    def take(self, ranks: Ints) -> "Problem":
        """The same query over only these ascending ranks."""
        if len(ranks) == len(self.candidates):
            return self
        edges = self.edges and self.edges.take(ranks)
        return replace(self, candidates=self.candidates.take(ranks), edges=edges)

    def peeled(self, degree: int) -> "Problem":
        """The same query over the maximal `degree`-core, with all its edges at hand.

        This is the paper's Core-based Robustness Pruning (Lemma 4): a group in which everyone has
        `degree` neighbours is itself such a core, so it lies inside the maximal one.
        """
        if self.edges:
            return self.take(self.edges.core(degree))
        ends = self.network.edges(self.candidates.nodes.tolist(), degree)
        edges = Adjacency(len(self.candidates), *map(self.candidates.ranks, ends))
        self.clock.check()
        return replace(self, edges=edges).take(edges.core(degree))

    def worth_trying(self, floor: int) -> "Problem":
        """Without the candidates that do not exceed `floor` even beside the best others."""
        alpha = self.candidates.alpha
        return self.take(np.flatnonzero(alpha > floor - alpha[: self.query.size - 1].sum()))
