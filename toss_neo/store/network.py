"""The solvers' view of the social graph, answered by Cypher."""

from collections.abc import Sequence

import numpy as np

from toss_neo.solvers.bits import Ints
from toss_neo.solvers.network import FEW, MOST_HELD, Edges
from toss_neo.store.filters import Filters
from toss_neo.store.reader import Reader

_NO_LIMIT = 2**62
# Halves of up to two hops are small enough to fetch, and each serves many pairs.
_MEETING_HOPS = 4
_OBJECTS_A_TRIP = 500_000
_NODES_A_TRIP = 50_000


class Neo4jNetwork:
    """Implements `solvers.network.Network` for one query. Nothing outlives the query."""

    def __init__(self, reader: Reader, filters: Filters) -> None:
        self._reader = reader
        self._filters = filters
        self._halves: dict[tuple[int, int], Ints] = {}
        self._held = 0
        self._largest = {
            1: 1_000,
            2: 20_000,
        }  # A guess at a half of each radius, until one is larger.

    def neighbourhoods(
        self, nodes: Sequence[int], hops: int, limit: int | None = None
    ) -> list[Ints]:
        self._reader.statistics["neighbourhoods"] += len(nodes)
        rows = self._reader.rows("neighbourhoods", nodes=nodes, hops=hops, limit=limit or _NO_LIMIT)
        found = {row["node"]: row["near"] for row in rows}
        self._reader.statistics["fetched"] += sum(map(len, found.values()))
        return [np.array(found.get(node, ()), dtype=np.int64) for node in nodes]

    def within(self, node: int, others: Sequence[int], hops: int) -> list[bool]:
        if hops <= _MEETING_HOPS:
            return self._meet(node, others, hops)
        self._reader.statistics["paths"] += len(others)
        near = set(self._reader.one("within_hops", node=node, others=others, hops=hops)["near"])
        return [other in near for other in others]

    def edges(self, nodes: Sequence[int], degree: int) -> Edges:
        # A round of peeling costs the server far more than it costs numpy, so it peels only few.
        if degree and len(nodes) <= FEW:
            rows = self._reader.rows("k_core", nodes=nodes, degree=degree)
        else:
            rows = [
                self._reader.one("social_edges", nodes=nodes[at : at + _NODES_A_TRIP], among=nodes)
                for at in range(0, len(nodes), _NODES_A_TRIP)
            ]
        sources, targets = (
            np.concatenate([np.array(row[end], dtype=np.int64) for row in rows or [{end: []}]])
            for end in ("sources", "targets")
        )
        return sources, targets

    def idle(self, near: Sequence[int] | None = None, hops: int = 1) -> dict[int, str]:
        return self._filters.idle(near, hops)

    def _meet(self, node: int, others: Sequence[int], hops: int) -> list[bool]:
        """Two objects are within h hops when their neighbourhoods of half that radius meet."""
        wide, narrow = (hops + 1) // 2, hops // 2
        meets: list[bool] = []
        own = None
        while len(meets) < len(others):
            if self._held > MOST_HELD:
                self._halves, self._held = {}, 0
            some = others[len(meets) :][: 1 + _OBJECTS_A_TRIP // self._largest.get(narrow, 1)]
            self._fetch_halves([node, *some] if wide == narrow else some, narrow)
            if own is None:
                self._fetch_halves([node], wide)
                own = np.sort(self._halves[node, wide])
            halves = [self._halves[other, narrow] for other in some]
            theirs = np.concatenate(halves)
            met = own.take(own.searchsorted(theirs), mode="clip") == theirs
            starts = np.cumsum([0, *map(len, halves[:-1])])  # Each holds at least its own node.
            meets += np.logical_or.reduceat(met, starts).tolist()
        return meets

    def _fetch_halves(self, nodes: Sequence[int], hops: int) -> None:
        if not (new := [node for node in nodes if (node, hops) not in self._halves]):
            return
        found = self.neighbourhoods(new, hops) if hops else [np.zeros(0, int)] * len(new)
        for node, near in zip(new, found, strict=True):
            self._halves[node, hops] = np.append(near, node)
            self._held += len(near)
            self._largest[hops] = max(self._largest.get(hops, 1), len(near))
