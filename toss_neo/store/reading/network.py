"""The solvers' view of the social graph, answered by Cypher."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from toss_neo.solvers.model.bits import Ints
from toss_neo.solvers.model.network import FEW, Edges
from toss_neo.store.reading.bidirectional import Balls
from toss_neo.store.reading.filters import Filters
from toss_neo.store.reading.reader import Reader

_NO_LIMIT = 2**62
# Balls of up to two hops are small enough to fetch, and each serves many pairs.
_MEETING_HOPS = 4
# Wider ones may be too, in a sparse graph. A sample tells, for about the cost of these misses.
_MISSES = 150
_SAMPLE = 20
_SMALL_BALL = 1_500
_NODES_A_TRIP = 50_000


class Neo4jNetwork:
    """Implements `solvers.network.Network` for one query. Nothing outlives the query."""

    def __init__(self, reader: Reader, filters: Filters) -> None:
        self._reader = reader
        self._filters = filters
        self._balls = Balls(partial(_neighbourhoods, reader))
        self._too_far: list[int] = []
        self._small: dict[int, bool] = {}

    def neighbourhoods(
        self, nodes: Sequence[int], hops: int, limit: int | None = None
    ) -> list[Ints]:
        return _neighbourhoods(self._reader, nodes, hops, limit)

    def within(self, node: int, others: Sequence[int], hops: int) -> list[bool]:
        if self._balls_pay(hops):
            return self._balls.meet(node, others, hops)
        self._reader.statistics["paths"] += len(others)
        near = set(self._reader.one("within_hops", node=node, others=others, hops=hops)["near"])
        if hops not in self._small:
            self._too_far += [other for other in others if other not in near]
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

    def _balls_pay(self, hops: int) -> bool:
        """Past four hops, balls are weighed once, after single searches have often missed."""
        if hops <= _MEETING_HOPS:
            return True
        if hops not in self._small and len(self._too_far) >= _MISSES:
            nodes = list(dict.fromkeys(self._too_far))[:_SAMPLE]
            sample = self.neighbourhoods(nodes, (hops + 1) // 2, 2 * _SMALL_BALL)
            self._small[hops] = sum(map(len, sample)) < _SMALL_BALL * len(sample)
        return self._small.get(hops, False)


def _neighbourhoods(
    reader: Reader, nodes: Sequence[int], hops: int, limit: int | None = None
) -> list[Ints]:
    reader.statistics["neighbourhoods"] += len(nodes)
    rows = reader.rows("neighbourhoods", nodes=nodes, hops=hops, limit=limit or _NO_LIMIT)
    found = {row["node"]: row["near"] for row in rows}
    reader.statistics["fetched"] += sum(map(len, found.values()))
    return [np.array(found.get(node, ()), dtype=np.int64) for node in nodes]
