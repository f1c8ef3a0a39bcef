"""Which candidates are within h hops of which, learnt as the search asks."""

from collections import defaultdict

from toss_neo.solvers.model import bits
from toss_neo.solvers.model.candidates import Candidates
from toss_neo.solvers.model.neighbours import Neighbours
from toss_neo.solvers.model.network import Network

# Up to three hops, a pair needs only the direct neighbours of its far end, which are reused. So
# this many further pairs are prefetched. Both numbers are set by hand.
_WINDOW = 32
# How many objects of a whole neighbourhood are worth fetching for each pair that was too far.
_OBJECTS_A_PAIR = 32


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
        missed, untried = self._far[rank].bit_count(), upcoming & ~(self._known[rank] | 1 << rank)
        self._consider_neighbourhood(rank, missed, (untried | unknown).bit_count(), upcoming)
        if rank not in self._whole:
            # The more were too far, the more are likely to be asked about next.
            extra = missed // 2 if self._hops > 4 else missed
            extra = max(extra, _WINDOW if self._hops <= 3 else 0)
            self._ask(rank, bits.unpack(unknown | bits.of(bits.first(untried, extra))).tolist())
        return True

    def settle_all(self, rank: int, upcoming: int) -> None:
        """Make `near` exact for `rank` and everyone."""
        self._whole.fetch([rank], upcoming)

    def _consider_neighbourhood(self, rank: int, missed: int, left: int, upcoming: int) -> None:
        """Fetch the whole neighbourhood once single pairs have cost about as much as it would."""
        if self._hops == 1 or (self._hops == 2 and missed >= _WINDOW and left > 20 * _WINDOW):
            self._whole.fetch([rank], upcoming)
        elif self._hops > 2 and missed > _WINDOW // 8 and left > _WINDOW:
            # This one can be most of the graph, so its size is limited by what the pairs have
            # cost so far. It is tried again each time that cost has grown fourfold.
            limit = _OBJECTS_A_PAIR * missed
            if limit >= 4 * self._tried[rank]:
                self._tried[rank] = limit
                self._whole.fetch([rank], upcoming, limit)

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
