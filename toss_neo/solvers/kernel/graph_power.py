"""Which of some objects are within h hops of each other: a part of the graph's h-th power.

It is a breadth-first search from all of them at once, with a bit for each (Then et al., "The more
the merrier", VLDB 2014). A path of h hops between two of them never strays more than h / 2 from the
nearest, so only that much of the graph is read.
"""

from collections.abc import Generator

import numpy as np

from toss_neo.clock import Clock
from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.kernel.bit_rows import BIT, Words
from toss_neo.solvers.model.bits import distinct
from toss_neo.solvers.model.network import Network

# One block of the search takes 16 MB. The rate turns its words into effort.
_WORDS_AT_ONCE = 2**21
_WORDS_A_MICROSECOND = 250


def within_hops(
    network: Network, nodes: Ints, hops: int, clock: Clock
) -> Generator[int, None, Words]:
    """For each of `nodes`, the others in reach. It yields the effort of each step before it."""
    count, width = len(nodes), -(-len(nodes) // 64)
    rings, (sources, targets) = yield from _surroundings(network, nodes, hops)
    yield len(sources) // 8
    known = np.concatenate(rings)
    order = known.argsort()
    sources, targets = (order[known[order].searchsorted(ends)] for ends in (sources, targets))
    # Each edge is read from its far end too, where that end's own edges were not fetched.
    unfetched = targets >= sum(map(len, rings[: (hops + 1) // 2]))
    keys = np.concatenate([sources << 32 | targets, (targets << 32 | sources)[unfetched]])
    keys.sort()
    receivers, senders = keys >> 32, keys & 0xFFFFFFFF
    ends = np.cumsum(list(map(len, rings)))
    silent = np.flatnonzero(~network.relays(known))

    matrix = np.zeros((count, width), np.uint64)
    block = max(_WORDS_AT_ONCE // max(len(keys), len(known)), 1)
    for left in range(0, width, block):
        own = np.arange(64 * left, min(64 * (left + block), count))
        reached = np.zeros((len(known), -(-len(own) // 64)), np.uint64)
        reached[own, (own >> 6) - left] = BIT[own & 63]
        for step in range(1, hops + 1):
            clock.check()
            # At this step, a short enough path has only objects this near to one of its ends.
            edges = int(receivers.searchsorted(ends[min(step, hops - step, len(ends) - 1)]))
            yield 30 + edges * (2 + reached.shape[1]) // _WORDS_A_MICROSECOND
            sent = reached
            if step > 1 and len(silent):
                sent = reached.copy()
                sent[silent] = 0
            if edges:
                starts = np.flatnonzero(np.diff(receivers[:edges], prepend=-1))
                reached[receivers[starts]] |= np.bitwise_or.reduceat(sent[senders[:edges]], starts)
        matrix[:, left : left + block] = reached[:count]
    everyone = np.arange(count)
    matrix[everyone, everyone >> 6] &= ~BIT[everyone & 63]
    return matrix


def _surroundings(
    network: Network, nodes: Ints, hops: int
) -> Generator[int, None, tuple[list[Ints], tuple[Ints, Ints]]]:
    """The objects by their distance from the nearest of `nodes`, and the edges that paths use."""
    rings, sources, targets = [nodes], [], []
    while len(rings) <= (hops + 1) // 2 and len(rings[-1]):
        yield network.quote(len(rings[-1]))
        near, far = network.incident(rings[-1])
        new = ~np.isin(far, np.concatenate(rings))
        kept = np.ones(len(far), dtype=bool)
        if len(rings) > hops // 2:  # A path of odd length stays within the last ring.
            kept = ~new
        elif 2 * len(rings) == hops:  # On an even path, the farthest object has two edges back.
            met = np.sort(far[new])
            kept = ~new | np.isin(far, met[1:][met[1:] == met[:-1]])
        near, far, new = near[kept], far[kept], new[kept]
        sources.append(near)
        targets.append(far)
        rings.append(distinct(far[new]))
    return rings, (np.concatenate(sources), np.concatenate(targets))
