"""A network with placeholders in place of the idle objects that have not been fetched."""

from collections.abc import Sequence

import numpy as np

from toss_neo.solvers.model.bits import Flags, Ints
from toss_neo.solvers.model.network import Edges, Network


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
