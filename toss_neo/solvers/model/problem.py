"""One query over one list of candidates, as every solver takes it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from toss_neo.clock import Clock
from toss_neo.query import Query
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.attributes import Attributes
from toss_neo.solvers.model.candidates import Candidates
from toss_neo.solvers.model.incumbents import NOTHING, Incumbents
from toss_neo.solvers.model.linear_limit import Limit
from toss_neo.solvers.model.neighbours import Adjacency, Neighbours, OnDemand
from toss_neo.solvers.model.network import Network
from toss_neo.solvers.model.reach import Reach


@dataclass(frozen=True, eq=False)
class Problem:
    """A query, its candidates, and the way to learn how they are linked.

    Attributes:
        statistics: What the search did, counted by name.
        edges: Every edge among the candidates, once `peeled` has fetched them.
        limits: What the search asks of a group besides the query's own rules.
        exact: Whether two values that differ by next to nothing must still be told apart.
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
        return int(self.candidates.alpha[: self.query.size].sum()) if enough else NOTHING

    def value(self, ranks: Sequence[int]) -> int:
        """What a group is worth."""
        return self.candidates.objective.value(ranks)

    def summed(self, ranks: Sequence[int]) -> int:
        """A group's sum of alpha, which its value never exceeds."""
        return sum(map(self.alpha.__getitem__, ranks))

    def offer(self, ranks: Sequence[int], best: Incumbents) -> None:
        """Hand a group to `best`, unchecked."""
        best.offer(self.value(ranks), self.candidates.nodes[list(ranks)].tolist())

    def note(self, rule: str, fired: object = True) -> None:
        """Count a pruning rule if it fired, so that the tests can tell that they reach each one."""
        if fired:
            self.statistics[f"pruned_by_{rule}"] += 1

    def take(self, ranks: Ints) -> "Problem":
        """The same query over only these ascending ranks."""
        edges = self.edges and self.edges.take(ranks)
        return replace(self, candidates=self.candidates.take(ranks), edges=edges)

    def peeled(self, degree: int) -> "Problem":
        """The same query over the maximal `degree`-core, with all its edges at hand.

        This is the paper's Core-based Robustness Pruning (Lemma 4): a group in which everyone has
        `degree` neighbours is itself such a core, so it lies inside the maximal one.
        """
        ends = self.network.edges(self.candidates.nodes.tolist(), degree)
        edges = Adjacency(len(self.candidates), *map(self.candidates.ranks, ends))
        self.clock.check()
        return replace(self, edges=edges).take(edges.core(degree))

    def worth_trying(self, floor: int) -> "Problem":
        """Without the candidates that do not exceed `floor` even beside the best others."""
        alpha = self.candidates.alpha
        return self.take(np.flatnonzero(alpha > floor - alpha[: self.query.size - 1].sum()))
