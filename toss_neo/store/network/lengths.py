"""Shortest routes by a property of the links, such as their latency, in exact decimals."""

from collections.abc import Collection, Iterable
from heapq import heapify, heappop, heappush
from math import ceil, floor

import numpy as np

from toss_neo.arithmetic import EXACT, as_integers
from toss_neo.errors import InputError
from toss_neo.query.totals import Total
from toss_neo.store.diagnosis import unknown_property
from toss_neo.store.network.topology import Topology
from toss_neo.store.session.reader import Reader

_EDGES_A_TRIP = 500_000  # A read of this size fits the smallest heap that the local server has.


class Lengths:
    """All the links of a topology that have a length, and the routes within one limit."""

    def __init__(self, reader: Reader, topology: Topology, limit: Total, flag: str) -> None:
        parts = max(ceil(reader.one("network_size")["edges"] / _EDGES_A_TRIP), 1)
        given = {"clauses": topology.clauses, "key": limit.key, "parts": parts}
        rows = [reader.one("link_lengths", **given, part=part) for part in range(parts)]
        lacking = sum(row["lacking"] for row in rows)
        stored = [length for row in rows for length in row["lengths"]]
        _check(reader, limit, flag, [row["negative"] for row in rows], bool(stored))
        if lacking:
            reader.warn(f"{lacking:,} links have no {limit.key}, so {flag} does not use them.")

        whole, places = as_integers(stored)
        self._most = floor(limit.limit.scaleb(places, EXACT))
        sources, targets = (
            np.array([node for row in rows for node in row[end]], np.int64)
            for end in ("sources", "targets")
        )
        up = reader.one("network_objects", clauses=topology.without("relay_where"))["nodes"]
        kept = np.tile(np.isin(sources, up) & np.isin(targets, up), 2)
        starts = np.concatenate([sources, targets])[kept]
        order = starts.argsort(kind="stable")
        self._starts, self._ends = starts[order], np.concatenate([targets, sources])[kept][order]
        self._lengths = np.array([whole[one] for one in stored] * 2, object)[kept][order]
        self._links: dict[int, list[tuple[int, int]]] = {}
        self._relays = None
        if not topology.all_relay:
            self._relays = set(reader.one("network_objects", clauses=topology.clauses)["nodes"])

    def tree(
        self, roots: Iterable[int], lost: int | None = None, until: Collection[int] | None = None
    ) -> dict[int, int | None]:
        """For each object within the limit of some root, the next on its way there.

        It does without the object that is `lost`, and stops once it has all of `until`. The method
        is Dijkstra's (1959).
        """
        queue: list[tuple[int, int, int, int | None]] = [(0, 0, root, None) for root in roots]
        heapify(queue)
        best, left = {root: 0 for _, _, root, _ in queue}, set(until or ())
        previous: dict[int, int | None] = {}
        while queue and (left or until is None):
            length, hops, node, before = heappop(queue)
            if node in previous or node == lost:
                continue
            previous[node] = before
            left.discard(node)
            if before is None or self._relays is None or node in self._relays:
                for other, step in self._links.get(node) or self._links_of(node):
                    further = length + step
                    if other not in previous and further <= best.get(other, self._most):
                        best[other] = further
                        heappush(queue, (further, hops + 1, other, node))
        return previous

    def _links_of(self, node: int) -> list[tuple[int, int]]:
        own = slice(*self._starts.searchsorted([node, node + 1]))
        self._links[node] = list(zip(self._ends[own].tolist(), self._lengths[own], strict=True))
        return self._links[node]


def way_to_root(tree: dict[int, int | None], node: int) -> list[int]:
    """The objects from a node to its root in a tree, or none if it is not in it."""
    way = [node] if node in tree else []
    while way and (ahead := tree[way[-1]]) is not None:
        way.append(ahead)
    return way


def _check(
    reader: Reader, limit: Total, flag: str, negative: list[list[int] | None], found: bool
) -> None:
    for ends in filter(None, negative):
        names = " and ".join(map(repr, reader.one("relays_by_node", nodes=ends)["ids"]))
        raise InputError(
            f"The link between {names} has a negative {limit.key}, and {flag} adds up lengths. "
            "Mend it, or leave such links out with --link-where."
        )
    if not found and limit.key not in reader.one("link_properties")["keys"]:
        raise unknown_property(reader, "link", limit.key, flag)
