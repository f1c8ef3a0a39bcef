"""`allow_idle` without fetching every idle object, which is nearly the whole graph.

A *placeholder* is an artificial candidate that stands for any idle object not yet fetched. It is
linked to every object whose neighbourhood is still unknown, so the problem with placeholders is a
relaxation of the real one. If no group with placeholders beats the best real group, that group is
optimal. If one does, the neighbourhoods of its members are fetched, which removes those links.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from toss_neo.query import Query
from toss_neo.solvers.arrays import Flags, Ints
from toss_neo.solvers.constraints import constraints_of, least_degree
from toss_neo.solvers.exact.auto import auto
from toss_neo.solvers.model.incumbents import Incumbents
from toss_neo.solvers.model.network import Edges, Network
from toss_neo.solvers.model.problem import Problem, covers

# Set by hand. After so many rounds, fetching every idle object is taken to be cheaper.
_ROUNDS = 30
_FIRST_BATCH = 32


def placeholders_suffice(query: Query) -> bool:
    """Whether idle objects are all alike to a query. No rule may ask for their properties."""
    told_apart = query.among is not None or query.summed or query.keep or covers(query)
    return not (told_apart or any(kind.reads_properties for kind in constraints_of(query)))


def with_all_idle(problem: Problem) -> Problem:
    """The problem with every idle object as a candidate, so that no more are to be allowed."""
    candidates = problem.candidates.with_idle(problem.network.idle())
    return replace(problem, candidates=candidates, query=problem.query._with(allow_idle=False))


def auto_with_idle(problem: Problem, best: Incumbents) -> None:
    """`auto` over the candidates and as many idle objects as turn out to matter."""
    query, active = problem.query, problem.candidates
    network = PlaceholderNetwork(problem.network, active.nodes, query.size)
    network.explore(active.included, 1)
    batch = _FIRST_BATCH if least_degree(query) else 0
    for _ in range(_ROUNDS):
        network.explore(active.nodes[:batch].tolist(), 1)
        real = replace(problem, candidates=active.with_idle(network.admitted), network=network)
        for group in _go_on(real, best).groups:  # Valid, but its ceiling is not the whole's.
            best.offer(*group)
        problem.clock.check()

        placeholders = dict.fromkeys(network.placeholders.tolist(), "")
        relaxed = _go_on(replace(real, candidates=real.candidates.with_idle(placeholders)), best)
        better = [group for group in relaxed.groups if group not in best.groups]
        best.cap(max([relaxed.ceiling, *(group.value for group in better)]))
        if best.proven:
            problem.note("placeholders")
            return
        problem.clock.check()
        members = sorted({node for group in better for node in group.nodes if node >= 0})
        if not network.widen(members, query.hops or 1, adjacent=batch > 0):
            break
        batch *= 2
    auto(with_all_idle(problem), best)


def _go_on(problem: Problem, best: Incumbents) -> Incumbents:
    """Search on from a copy of `best`."""
    found = Incumbents(best.keep, best.floor, content=best.content)
    found.groups = best.groups
    with problem.clock.running():
        auto(problem, found)
    return found


class PlaceholderNetwork:
    """Placeholders are the negative nodes. What was fetched is kept for the next search.

    A node is *explored* to h hops once every idle object that near it has been admitted. Until
    then the placeholders are within h hops of it, and they always are of each other.
    """

    def __init__(self, network: Network, active: Ints, placeholders: int) -> None:
        self.placeholders = -1 - np.arange(placeholders)
        self.admitted: dict[int, str] = {}
        self._network = network
        self._active = active.tolist()
        self._explored: dict[int, int] = {}
        self._near: dict[tuple[int, int, int | None], Ints] = {}
        self._linked: set[int] = set()
        self._edges: Edges = (self.placeholders[:0], self.placeholders[:0])

    def explore(self, nodes: Sequence[int], hops: int) -> bool:
        """Admit the idle objects within `hops` of the nodes. Say whether any node was new."""
        if nodes := self._unexplored(nodes, hops):
            self.admitted |= self._network.idle(nodes, hops)
            self._explored |= dict.fromkeys(nodes, hops)
        return bool(nodes)

    def widen(self, members: list[int], hops: int, *, adjacent: bool) -> bool:
        """Explore a little further around the members of some groups, if anything is left."""
        active = [node for node in members if node not in self.admitted]
        if adjacent and (self.explore(active, 1) or self._explore_idle(members, active)):
            return True
        return any(self.explore(members, radius) for radius in range(1, hops + 1))

    def _explore_idle(self, members: list[int], active: list[int]) -> bool:
        # Idle objects are all worth the same, so exploring only the members would just bring
        # forward their like.
        others = self._network.idle(active, 1) if active else {}
        return self.explore(list(dict.fromkeys([*members, *others])), 1)

    @property
    def effort(self) -> int:
        return self._network.effort

    def quote(self, count: int) -> int:
        return self._network.quote(count)

    def incident(self, nodes: Ints) -> Edges:
        """Only for real objects: the links of placeholders make no paths."""
        assert nodes.min(initial=0) >= 0
        return self._network.incident(nodes)

    def relays(self, nodes: Ints) -> Flags:
        return self._network.relays(nodes)

    def neighbourhoods(
        self, nodes: Sequence[int], hops: int, limit: int | None = None
    ) -> list[Ints]:
        if new := [node for node in nodes if node >= 0 and (node, hops, limit) not in self._near]:
            found = self._network.neighbourhoods(new, hops, limit)
            self._near.update(zip(((node, hops, limit) for node in new), found, strict=True))
        return [self._neighbourhood(node, hops, limit) for node in nodes]

    def within(self, node: int, others: Sequence[int], hops: int) -> list[bool]:
        real = [other for other in others if min(node, other) >= 0]
        near = dict(zip(real, self._network.within(node, real, hops) if real else (), strict=True))
        return [
            near.get(other, bool(self._unexplored([max(node, other)], hops))) for other in others
        ]

    def within_route(self, node: int) -> Ints:
        return self._network.within_route(node)

    def edges(self, nodes: Sequence[int], degree: int) -> Edges:
        real = [node for node in nodes if node >= 0]
        if not self._linked.issuperset(real):
            self._edges, self._linked = self._network.edges(real, 0), set(real)
        placeholders = np.array([node for node in nodes if node < 0], dtype=np.int64)
        unexplored = np.array(self._unexplored(nodes, 1), dtype=np.int64)
        return (
            np.concatenate([self._edges[0], np.repeat(placeholders, len(unexplored))]),
            np.concatenate([self._edges[1], np.tile(unexplored, len(placeholders))]),
        )

    def idle(self, near: Sequence[int] | None = None, hops: int = 1) -> dict[int, str]:
        return self._network.idle(near, hops)

    def _neighbourhood(self, node: int, hops: int, limit: int | None) -> Ints:
        if node < 0:
            real = np.array(self._unexplored([*self._active, *self.admitted], hops), dtype=np.int64)
            return np.concatenate([real, self.placeholders[self.placeholders != node]])
        near = self._near[node, hops, limit]
        return np.concatenate([near, self.placeholders]) if self._unexplored([node], hops) else near

    def _unexplored(self, nodes: Sequence[int], hops: int) -> list[int]:
        return [node for node in nodes if self._explored.get(node, 0) < hops]
