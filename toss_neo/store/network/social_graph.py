"""The whole social graph in memory, for a search that would fetch much of it in pieces."""

from collections.abc import Sequence
from functools import partial
from math import ceil

import numpy as np

from toss_neo.solvers.arrays import Flags, Ints
from toss_neo.solvers.model.bits import distinct
from toss_neo.solvers.model.neighbours import Adjacency
from toss_neo.solvers.model.network import Edges
from toss_neo.store.network.topology import Topology
from toss_neo.store.session.reader import Reader

# A read of this size fits the smallest heap that the local server has.
_EDGES_A_TRIP = 1_000_000


class SocialGraph:
    """It takes and gives nodes, and works on their *places* in ascending order."""

    def __init__(self, nodes: Ints, relaying: Ints | None, edges: Sequence[Edges]) -> None:
        self._nodes = np.sort(nodes)
        self._table = None
        if (span := int(nodes.max(initial=0)) + 2) < 8 * len(nodes):  # Then a table beats a search.
            self._table = np.full(span, -1, dtype=np.int32)
            self._table[self._nodes] = np.arange(len(nodes))
        self._relays = None if relaying is None else np.isin(self._nodes, relaying)
        sources, targets = (np.concatenate([self._places(e[end]) for e in edges]) for end in (0, 1))
        self._edges = Adjacency(len(nodes), sources, targets)

    @classmethod
    def fetch(cls, reader: Reader, topology: Topology, edges: int) -> "SocialGraph":
        """Read a graph of about so many edges."""

        def nodes(reader: Reader, every: bool) -> Ints:
            clauses = topology.without("relay_where") if every else topology.clauses
            return np.array(reader.one("network_objects", clauses=clauses)["nodes"], np.int64)

        def part(number: int) -> Edges:
            row = reader.one("network_edges", clauses=topology.clauses, parts=parts, part=number)
            return np.array(row["sources"], np.int64), np.array(row["targets"], np.int64)

        reader.send_ahead(partial(nodes, every=True), partial(nodes, every=False))
        parts = max(ceil(edges / _EDGES_A_TRIP), 1)
        links = [part(number) for number in range(parts)]
        relaying = None if topology.all_relay else nodes(reader, every=False)
        return cls(nodes(reader, every=True), relaying, links)

    @property
    def nbytes(self) -> int:
        """About how much memory it takes."""
        return 64 * len(self._nodes) + self._edges.targets.nbytes

    def neighbourhood(self, node: int, hops: int, limit: int | None) -> Ints:
        """The other objects within `hops` of a node: all, or the nearest `limit`."""
        if (place := int(self._places(np.array([node]))[0])) < 0:
            return self._nodes[:0]
        rings = [self._edges.row(place)]
        if hops > 1:
            seen = np.zeros(len(self._nodes), dtype=bool)
            seen[place] = seen[rings[0]] = True
        while len(rings) < hops and len(ring := rings[-1]):
            if limit and sum(map(len, rings)) >= limit:
                break
            ahead = self._edges.rows(ring if self._relays is None else ring[self._relays[ring]])
            rings.append(distinct(ahead[~seen[ahead]]))
            seen[rings[-1]] = True
        return self._nodes[np.concatenate(rings)[:limit]]

    def incident(self, nodes: Ints) -> Edges:
        """The edges that lead from `nodes`."""
        places = self._places(nodes)
        places = places[places >= 0]
        sources = np.repeat(self._nodes[places], self._edges.degrees[places])
        return sources, self._nodes[self._edges.rows(places)]

    def relays(self, nodes: Ints) -> Flags:
        """Whether a path may lead through each node."""
        places = self._places(nodes)
        return places >= 0 if self._relays is None else (places >= 0) & self._relays[places]

    def _places(self, nodes: Ints) -> Ints:
        """-1 for a node that is not in the graph."""
        if self._table is not None:
            return self._table.take(nodes, mode="clip").astype(np.int64)
        if not len(self._nodes):
            return np.full(len(nodes), -1)
        places = self._nodes.searchsorted(nodes)
        return np.where(self._nodes.take(places, mode="clip") == nodes, places, -1)
