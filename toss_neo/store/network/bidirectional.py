"""Bidirectional search (Pohl, 1971).

Two objects are within h hops exactly when a ball around each meets the other's, where a *ball* is
an object with its neighbourhood, and the two radii add up to h. Where only some objects relay, the
balls must meet at one of those, or at an end.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from toss_neo.solvers.arrays import Flags, Ints
from toss_neo.solvers.model.network import MOST_HELD

Neighbourhoods = Callable[[Sequence[int], int], list[Ints]]

# Set by hand, so that one round trip holds some megabytes and the clock is looked at between two.
_OBJECTS_A_TRIP = 500_000


class Balls:
    """The balls that one query has fetched, each of which serves many pairs."""

    def __init__(
        self, neighbourhoods: Neighbourhoods, relays: Callable[[Ints], Flags] | None
    ) -> None:
        self._relays = relays
        self._neighbourhoods = neighbourhoods
        self._balls: dict[tuple[int, int], Ints] = {}
        self._held = 0
        # A guess at the size of a ball of each radius, until one is larger.
        self._largest = defaultdict(lambda: 20_000, {0: 1, 1: 1_000})

    def meet(self, node: int, others: Sequence[int], hops: int) -> list[bool]:
        """Whether each of `others` is within `hops` of `node`."""
        wide, narrow = (hops + 1) // 2, hops // 2
        meets: list[bool] = []
        own = None
        while len(meets) < len(others):
            if self._held > MOST_HELD:
                self._balls, self._held = {}, 0
            some = others[len(meets) :][: 1 + _OBJECTS_A_TRIP // self._largest[narrow]]
            self._fetch([node, *some] if wide == narrow else some, narrow)
            if own is None:
                self._fetch([node], wide)
                own = np.sort(self._balls[node, wide])
            balls = [self._balls[other, narrow] for other in some]
            theirs = np.concatenate(balls)
            met = own.take(own.searchsorted(theirs), mode="clip") == theirs
            starts = np.cumsum([0, *map(len, balls[:-1])])  # Each holds at least its own node.
            if self._relays:
                between = met & (theirs != node)
                lasts = np.append(starts[1:], len(theirs)) - 1  # Each ball's own node.
                between[lasts] = False
                met[between] = self._relays(theirs[between])
            meets += np.logical_or.reduceat(met, starts).tolist()
        return meets

    def _fetch(self, nodes: Sequence[int], hops: int) -> None:
        if not (new := [node for node in nodes if (node, hops) not in self._balls]):
            return
        found = self._neighbourhoods(new, hops) if hops else [np.zeros(0, int)] * len(new)
        for node, near in zip(new, found, strict=True):
            self._balls[node, hops] = np.append(near, node)
            self._held += len(near)
            self._largest[hops] = max(self._largest[hops], len(near))
