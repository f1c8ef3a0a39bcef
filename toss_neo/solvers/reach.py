"""Which candidates are within h hops of which, learnt as the search asks."""

from collections import defaultdict

from toss_neo.solvers import bits
from toss_neo.solvers.candidates import Candidates
from toss_neo.solvers.neighbours import Neighbours
from toss_neo.solvers.network import Network

# Up to this many hops a whole neighbourhood is cheap. Further out it can be most of the graph.
_CHEAP_HOPS = 2
# How many objects of a whole neighbourhood are worth fetching for each pair that was asked about.
_OBJECTS_A_PAIR = 16


class Reach:
    """Hop distances, where a pair that has not been looked up yet counts as near.

    That errs towards larger groups, so any bound built on it is true. `settle` makes it exact.
    """

    def __init__(
        self, candidates: Candidates, network: Network, hops: int, whole: Neighbours
    ) -> None:
        self._nodes = candidates.nodes
        self._network = network
        self._hops = hops
        self._whole = whole
        self._known: defaultdict[int, int] = defaultdict(int)
        self._far: defaultdict[int, int] = defaultdict(int)
        self._tried: defaultdict[int, int] = defaultdict(int)

    def near(self, rank: int, others: int) -> int:
        """Those in the set `others` that are not known to be too far from `rank`."""
        if rank in self._whole:
            return others & (self._whole.set(rank) | 1 << rank)
        return others & ~self._far[rank]

    def settle(self, rank: int, others: int, upcoming: int = 0) -> bool:
        """Make `near` exact for the set `others`, and say whether that took a look-up.

        `upcoming` is a guess at what will be asked about next.
        """
        if rank in self._whole:
            return False
        unknown = others & ~(self._known[rank] | 1 << rank)
        if not unknown:
            return False
        if self._hops <= _CHEAP_HOPS:
            self._whole.fetch([rank], upcoming)
            return True

        # Pairs are rented and a neighbourhood is bought: try to buy each time the rent has
        # grown fourfold, so that an object in a small part of the graph is done with at once.
        missed = self._far[rank].bit_count()
        if self._hops <= 4:  # Pairs share the work here, so a larger batch costs little more.
            unknown |= bits.of(bits.first(upcoming & ~self._known[rank], missed)) & ~(1 << rank)
        limit = _OBJECTS_A_PAIR * (missed + unknown.bit_count() + 4)
        if limit >= 4 * self._tried[rank]:
            self._tried[rank] = limit
            self._whole.fetch([rank], upcoming, limit)
            if rank in self._whole:
                return True
        self._ask(rank, bits.unpack(unknown).tolist())
        return True

    def _ask(self, rank: int, others: list[int]) -> None:
        nodes = self._nodes[others].tolist()
        answers = self._network.within(int(self._nodes[rank]), nodes, self._hops)
        self._known[rank] |= bits.of(others)
        for other, near in zip(others, answers, strict=True):
            self._known[other] |= 1 << rank
            if not near:
                self._far[rank] |= 1 << other
                self._far[other] |= 1 << rank

    def best_near(self, rank: int, others: int, count: int) -> list[int]:
        """The best `count` in the set `others` that truly are within reach of `rank`."""
        while True:
            near = self.near(rank, others)
            best = bits.first(near, count)
            if not self.settle(rank, bits.of(best), near):
                return best
