"""The objects that may be members, best first."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache, cached_property
from math import ceil, log10
from typing import NamedTuple

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Floats, Ints
from toss_neo.solvers.objectives import SCORES, Objective, Sum
from toss_neo.solvers.objectives.demands import Demands
from toss_neo.solvers.objectives.objective import UNITS, worth_of

# Set by hand: fewer ids sort in well under a millisecond either way.
_MANY = 1_000
# With more tasks, units of the largest share could overflow a group's sum.
_MOST_TASKS = 1_000


class Servers(NamedTuple):
    """The accuracy edges of one task that passed the tau-filter."""

    nodes: Ints
    weights: Floats


class SitesInRange(NamedTuple):
    """The weight of each site, and the sites that each node has in its range."""

    weights: Floats
    of_node: Mapping[int, Ints]


class _Index:
    """Finds nodes in a list of them."""

    def __init__(self, listed: Ints) -> None:
        self._places = listed.argsort()
        self._in_order = listed[self._places]

    def places(self, nodes: Ints) -> Ints:
        """The place of each node, and -1 for one that is not listed."""
        if not len(self._places):
            return np.full(len(nodes), -1)
        at = self._in_order.searchsorted(nodes).clip(max=len(self._places) - 1)
        return np.where(self._in_order[at] == nodes, self._places[at], -1)


@dataclass(frozen=True, eq=False)
class Candidates:
    """Objects in descending order of alpha, and of id where that ties. A position is a *rank*.

    Solvers decide by rank alone, which is why an answer does not depend on the order of import.

    Attributes:
        included: The nodes of the query's `include`, be they candidates or not.
        kept: The same for those ids of `keep` that exist.
        by_node: Gives the demands, with nodes for their servers.
    """

    nodes: Ints
    alpha: Ints
    unit: float
    by_node: Callable[[], Demands]
    included: tuple[int, ...] = ()
    kept: tuple[int, ...] = ()
    score: type[Objective] = Sum

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def objective(self) -> Objective:
        """What each set of these ranks is worth."""
        return self.score(self.alpha, self.unit, lambda: self.demands)

    @cached_property
    def demands(self) -> Demands:
        """Which of these ranks serve what."""
        demands = self.by_node()
        return demands.renumbered(self.ranks(demands.servers))

    def ranks(self, nodes: Ints) -> Ints:
        """The rank of each node, and -1 for one that is no candidate."""
        return self._index.places(nodes)

    def among(self, nodes: Ints) -> Ints:
        """The ranks of the candidates among `nodes`, best first."""
        ranks = self.ranks(nodes)
        return np.sort(ranks[ranks >= 0])

    def take(self, ranks: Ints) -> "Candidates":
        """Only the candidates of these ascending ranks."""
        return replace(self, nodes=self.nodes[ranks], alpha=self.alpha[ranks])

    def value(self, nodes: Iterable[int]) -> int:
        """What some nodes are worth. One that is not listed here is idle."""
        return self.objective.value(self.among(np.fromiter(nodes, np.int64)).tolist())

    def with_idle(self, ids: Mapping[int, str]) -> "Candidates":
        """These candidates, followed by the objects of `ids` that are not yet among them."""
        idle = _in_order_of_id(ids)
        idle = idle[self.ranks(idle) < 0]
        alpha = np.concatenate([self.alpha, np.zeros_like(idle)])
        return replace(self, nodes=np.concatenate([self.nodes, idle]), alpha=alpha)

    @cached_property
    def _index(self) -> _Index:
        return _Index(self.nodes)


def rank(
    query: Query,
    ids: Mapping[int, str],
    servers: Mapping[str, Servers],
    sites: SitesInRange | None = None,
) -> Candidates:
    """Order the objects of `ids` by alpha: what each is worth alone."""
    nodes = _in_order_of_id(ids)
    by_node = cache(lambda: _demands(query, servers, sites, nodes))
    by_id = Candidates(nodes, np.zeros_like(nodes), 1, by_node, score=SCORES[query.scored_by])
    if query.is_about_coverage or len(servers) > _MOST_TASKS:
        demands = by_id.demands
        alone = np.bincount(demands.servers, demands.weights[demands.demand] * demands.accuracy)
        unit = _unit(alone.max(initial=0))
        np.add.at(by_id.alpha, demands.servers, worth_of(demands, unit))
    else:  # The paper's question needs no matrix.
        shares = {task: edges.weights * query.weight(task) for task, edges in servers.items()}
        unit = _unit(max((share.max(initial=0) for share in shares.values()), default=0))
        for task, edges in servers.items():
            ranks = by_id.ranks(edges.nodes)
            kept = ranks >= 0
            by_id.alpha[ranks[kept]] += np.rint(shares[task][kept] / unit).astype(np.int64)
    return replace(by_id, unit=unit).take(np.argsort(-by_id.alpha, kind="stable"))


def _unit(largest: float) -> float:
    """A power of ten keeps decimal weights exact, so that 0.1 + 0.2 ties with 0.3."""
    return 10.0 ** ceil(log10(max(largest, 1e-200))) / UNITS


def _demands(
    query: Query, servers: Mapping[str, Servers], sites: SitesInRange | None, nodes: Ints
) -> Demands:
    """Those that `nodes` serve. Equally accurate servers are in their order."""
    index = _Index(nodes)
    weights = sites.weights if sites else np.ones(1)
    parts = []
    for edges in map(servers.__getitem__, query.tasks):
        places = index.places(edges.nodes)
        order = np.lexsort((places, -edges.weights))
        order = order[places[order] >= 0]
        serving, accuracy = edges.nodes[order], edges.weights[order]
        counts = np.array([len(serving)])
        if sites:
            seen = [sites.of_node.get(node, order[:0]) for node in serving.tolist()]
            at = np.concatenate([order[:0], *seen])
            each = np.repeat(np.arange(len(seen)), list(map(len, seen)))[at.argsort(kind="stable")]
            serving, accuracy = serving[each], accuracy[each]
            counts = np.bincount(at, minlength=len(weights))
        parts.append((serving, accuracy, counts))
    serving, accuracy, counts = (np.concatenate(part) for part in zip(*parts, strict=True))
    demands = Demands(
        servers=serving,
        accuracy=accuracy,
        starts=np.concatenate([[0], counts.cumsum()]),
        tasks=np.repeat(np.arange(len(parts)), len(weights)),
        weights=np.outer(list(map(query.weight, query.tasks)), weights).ravel(),
        merged_into=np.arange(len(counts)),
    )
    return demands.merged() if sites else demands


def _in_order_of_id(ids: Mapping[int, str]) -> Ints:
    texts = list(ids.values())
    joined = "".join(texts)
    width = -(-max(map(len, texts), default=0) // 8)
    if len(texts) < _MANY or not 0 < width <= 3 or not joined.isascii() or "\0" in joined:
        return np.array(sorted(ids, key=ids.__getitem__), dtype=np.int64)
    # Short ASCII ids sort as the numbers that their bytes spell, several times sooner.
    words = np.array(texts, f"S{8 * width}").view(">u8").reshape(-1, width).astype(np.uint64)
    order = words[:, 0].argsort() if width == 1 else np.lexsort(words.T[::-1])
    return np.fromiter(ids, np.int64, len(ids))[order]
