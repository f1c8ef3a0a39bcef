"""When to stop fetching the social graph in pieces, and fetch all of it.

Nobody knows how many more pieces a search will ask for. Fetching the whole once the pieces have
cost as much is never worse than twice the best choice in hindsight. This is the ski-rental rule
(Karlin, Manasse, Rudolph and Sleator, 1988).
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from time import perf_counter

from toss_neo.store.network.social_graph import SocialGraph
from toss_neo.store.network.topology import Topology
from toss_neo.store.session.snapshot import Snapshot

# Efforts are in microseconds on a warm server nearby: a round trip, a node that is looked up and
# expanded, an object or an edge that is sent, and a search for one shortest path.
TRIP, NODE, SENT, PATH = 1_500, 15, 1, 600
_IN_MEMORY = 15  # How many times quicker a look-up is then.
_SMALL = 20 * TRIP  # Set by hand: about a quarter of a quick query's time.
_FEW = 6 * TRIP  # Set by hand: about what a quick search under a hop bound spends on pieces.
_MOST_EDGES = 8_000_000  # More would take over half a gigabyte to sort.


class FetchPlan:
    """The accounts of one search among so many `candidates`.

    Attributes:
        effort: What its look-ups would have cost if nothing had been kept from before. The solvers
            take turns by this, so that what was kept never changes an answer.
    """

    def __init__(self, reader: Snapshot, topology: Topology, candidates: int) -> None:
        self._reader = reader
        self._topology = topology
        self._candidates = candidates
        self._key = ("social graph", topology.key)
        self._graph: SocialGraph | None = reader.memo.get(self._key)
        self._paid = 0.0
        self.effort = 0

    def are_few(self, hops: int) -> bool:
        """Whether the first round trip should bring the neighbourhood of every candidate."""
        return self.expansion(self._candidates, hops) <= _FEW

    def charge(self, effort: int) -> None:
        """Count a look-up that takes this much in Cypher."""
        self.effort += self.quote(effort)

    def quote(self, effort: int) -> int:
        """What `charge` would count: less, once the whole graph would have been fetched."""
        return max(min(effort, self._price - self.effort), effort // _IN_MEMORY)

    def whole(self, effort: int) -> SocialGraph | None:
        """The graph in memory, if it is there or is worth fetching for a piece of this effort."""
        return self._fetched() if effort and self._paid + effort > self._price else self._graph

    def whole_for_neighbourhoods(self, count: int, hops: int) -> SocialGraph | None:
        """The same for so many neighbourhoods."""
        if self._price <= _SMALL and not self.are_few(hops):
            return self._fetched()  # Many pieces are likely, and fetching in vain does no harm.
        return self.whole(self.expansion(count, hops))

    @contextmanager
    def paying(self) -> Iterator[None]:
        """Count the real time of a piece, which on a distant or busy server is more."""
        started = perf_counter()
        yield
        self._paid += 1e6 * (perf_counter() - started)

    def expansion(self, count: int, hops: int) -> int:
        """About the effort of so many neighbourhoods."""
        objects, edges = self._reader.size
        reached = min(min(2 * edges / max(objects, 1), 1_000) ** hops, objects)
        return TRIP + int(count * (NODE + SENT * reached))

    def _fetched(self) -> SocialGraph | None:
        reader = self._reader
        if self._graph is None and reader.clock.left() > 2e-6 * self._price:  # Time to use it too.
            self._graph = SocialGraph.fetch(reader.unremembered(), self._topology, reader.size[1])
            reader.keep(self._key, self._graph, self._graph.nbytes)
            reader.statistics["whole_graphs"] += 1
        return self._graph

    @cached_property
    def _price(self) -> int:
        objects, edges = self._reader.size
        tests = 2 if "link_where" in self._topology.clauses else 1
        return 4 * TRIP + objects // 2 + tests * SENT * edges if edges <= _MOST_EDGES else 2**62
