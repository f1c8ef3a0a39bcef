"""The solvers' view of the social graph, answered by Cypher or by what was fetched before."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from toss_neo.solvers.arrays import Flags, Ints
from toss_neo.solvers.model.network import MOST_HELD, Edges
from toss_neo.store.network.bidirectional import Balls
from toss_neo.store.network.fetch_plan import NODE, PATH, SENT, TRIP, FetchPlan
from toss_neo.store.network.links import Links
from toss_neo.store.network.topology import NO_LIMIT, Topology
from toss_neo.store.session.snapshot import Snapshot

Idle = Callable[[Sequence[int] | None, int], dict[int, str]]

# Balls of up to two hops are small enough to fetch, and each serves many pairs.
_MEETING_HOPS = 4
# Wider ones may be too, in a sparse graph. A sample tells, for about the cost of these misses.
_MISSES = 150
_SAMPLE = 20
_SMALL_BALL = 1_500
# Set by hand, so that one round trip holds some megabytes and the clock is looked at between two.
_NODES_A_TRIP = 50_000
# A round of peeling costs the server far more than it costs numpy, so it peels only so many.
_MOST_PEELED = 500


class Neo4jNetwork:
    """Implements `solvers.model.network.Network` for one query."""

    def __init__(
        self,
        reader: Snapshot,
        topology: Topology,
        links: Links,
        idle: Idle,
        candidates: Ints,
        excluded: Sequence[int] = (),
    ) -> None:
        self._reader = reader
        self._topology = topology
        self._links, self._idle = links, idle
        self._candidates, self._excluded = candidates, excluded
        self._radii_asked: set[int] = set()
        self._within_route: dict[int, Ints] = {}
        self._plan = FetchPlan(reader, topology, len(candidates))
        self._balls = Balls(self.neighbourhoods, None if topology.all_relay else self.relays)
        self._too_far: list[int] = []
        self._small_balls: bool | None = None

    @property
    def effort(self) -> int:
        return self._plan.effort

    def quote(self, count: int) -> int:
        return self._plan.quote(self._plan.expansion(count, 1))

    def neighbourhoods(
        self, nodes: Sequence[int], hops: int, limit: int | None = None
    ) -> list[Ints]:
        found = self._neighbourhoods(nodes, hops, limit)
        self._reader.statistics["neighbourhoods"] += len(nodes)
        self._plan.charge(TRIP + 4 * NODE * len(nodes) + SENT * sum(map(len, found)))
        return found

    def within(self, node: int, others: Sequence[int], hops: int) -> list[bool]:
        if self._balls_pay(hops):
            return self._balls.meet(node, others, hops)
        memo, key = self._reader.memo, (self._topology.key, hops)
        known = {other: memo.get((key, frozenset((node, other)))) for other in others}
        if new := [other for other, near in known.items() if near is None]:
            row = self._reader.unremembered().one(
                "within_hops", clauses=self._topology.clauses, node=node, others=new, hops=hops
            )
            known |= dict.fromkeys(new, False) | dict.fromkeys(row["near"], True)
            for other in new:
                self._reader.keep((key, frozenset((node, other))), known[other])
        self._reader.statistics["paths"] += len(others)
        self._plan.effort += TRIP + PATH * len(others)
        if self._small_balls is None:
            self._too_far += [other for other in others if not known[other]]
        return [known[other] for other in others]

    def within_route(self, node: int) -> Ints:
        if (near := self._within_route.get(node)) is None:
            self._reader.clock.check()
            near = np.fromiter(self._links.route_lengths.tree([node]), np.int64)
            self._plan.effort += 10 * len(near)
            if len(self._within_route) * len(near) < MOST_HELD:
                self._within_route[node] = near
        return near

    def edges(self, nodes: Sequence[int], degree: int) -> Edges:
        effort = self._plan.expansion(len(nodes), 1) // 2  # Only one direction is read.
        self._plan.charge(effort)
        if graph := self._plan.whole(effort):
            return graph.incident(np.array(nodes, dtype=np.int64))
        reader, clauses = self._reader, self._topology.clauses
        # With the few that it excludes, a follow-up asks for rows that have been kept.
        nodes = sorted({*nodes, *self._excluded} if len(self._excluded) < len(nodes) else nodes)
        with self._plan.paying():
            if degree and len(nodes) <= _MOST_PEELED:
                rows = reader.rows("k_core", clauses=clauses, nodes=nodes, degree=degree)
            else:
                starts = range(0, len(nodes), _NODES_A_TRIP)
                pieces = (nodes[start : start + _NODES_A_TRIP] for start in starts)
                rows = [
                    reader.one("social_edges", clauses=clauses, nodes=piece, among=nodes)
                    for piece in pieces
                ]
        sources, targets = (
            np.concatenate([np.array(row[end], dtype=np.int64) for row in rows or [{end: []}]])
            for end in ("sources", "targets")
        )
        return sources, targets

    def incident(self, nodes: Ints) -> Edges:
        effort = self._plan.expansion(len(nodes), 1)
        self._plan.charge(effort)
        if graph := self._plan.whole(effort):
            return graph.incident(nodes)
        rows = self._neighbourhoods(nodes.tolist(), 1, None)
        return np.repeat(nodes, list(map(len, rows))), np.concatenate([nodes[:0], *rows])

    def relays(self, nodes: Ints) -> Flags:
        if self._topology.all_relay or not len(nodes):
            return np.ones(len(nodes), dtype=bool)
        effort = TRIP + 2 * SENT * len(nodes)
        self._plan.charge(effort)
        if graph := self._plan.whole(effort):
            return graph.relays(nodes)
        with self._plan.paying():
            row = self._reader.one("relaying", clauses=self._topology.clauses, nodes=nodes.tolist())
        return np.isin(nodes, row["nodes"])

    def idle(self, near: Sequence[int] | None = None, hops: int = 1) -> dict[int, str]:
        return self._idle(near, hops)

    def _neighbourhoods(self, nodes: Sequence[int], hops: int, limit: int | None) -> list[Ints]:
        memo, key = self._reader.memo, (self._topology.key, hops, limit)
        held = self._plan.whole(0)
        found: dict[int, Any] = {node: None if held else memo.get((key, node)) for node in nodes}
        new = [node for node, near in found.items() if near is None]
        if new and (graph := self._plan.whole_for_neighbourhoods(len(new), hops)):
            for node in new:
                self._reader.clock.check()
                found[node] = graph.neighbourhood(node, hops, limit)
        elif new:
            if not limit and hops not in self._radii_asked and self._plan.are_few(hops):
                new = list(dict.fromkeys([*new, *self._candidates.tolist()]))
            self._radii_asked.add(hops)
            reader = self._reader.unremembered()
            with self._plan.paying():
                rows = self._topology.neighbourhoods(reader, new, hops, limit or NO_LIMIT)
            fetched = {row["node"]: row["near"] for row in rows}
            for node in new:
                found[node] = near = np.array(fetched.get(node, ()), dtype=np.int64)
                self._reader.keep((key, node), near, near.nbytes)
        return [found[node] for node in nodes]

    def _balls_pay(self, hops: int) -> bool:
        """Past four hops, balls are weighed once, after single searches have often missed."""
        if hops <= _MEETING_HOPS:
            return True
        if self._small_balls is None and len(self._too_far) >= _MISSES:
            nodes = list(dict.fromkeys(self._too_far))[:_SAMPLE]
            sample = self.neighbourhoods(nodes, (hops + 1) // 2, 2 * _SMALL_BALL)
            self._small_balls = sum(map(len, sample)) < _SMALL_BALL * len(sample)
        return bool(self._small_balls)
