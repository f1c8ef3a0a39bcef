"""All that a solver may ask of a graph. Neo4j answers in production, NetworkX in tests."""

from collections.abc import Sequence
from typing import Protocol

from toss_neo.solvers.arrays import Flags, Ints

Edges = tuple[Ints, Ints]
# The core of this many candidates costs about one tau-filter to fetch.
FEW = 5_000
# How many fetched objects a search may hold in one cache: an eighth of a gigabyte.
MOST_HELD = 15_000_000


class Network(Protocol):
    """The social graph. A *node* is an integer that stands for an object during one query.

    Any method may raise `OutOfTimeError`.
    """

    @property
    def effort(self) -> int:
        """What the look-ups so far are reckoned to have cost, in about microseconds.

        It depends on the graph and the calls alone, never on the clock or on what was at hand.
        """

    def quote(self, count: int) -> int:
        """About how much effort `incident` takes for so many nodes."""

    def incident(self, nodes: Ints) -> Edges:
        """Every edge that leads from `nodes`, to any object."""

    def relays(self, nodes: Ints) -> Flags:
        """Whether a path may lead through each of these objects."""

    def neighbourhoods(
        self, nodes: Sequence[int], hops: int, limit: int | None = None
    ) -> list[Ints]:
        """For each node, the other objects within `hops` of it: all, or any `limit` of them."""

    def within(self, node: int, others: Sequence[int], hops: int) -> list[bool]:
        """Whether each of `others` is within `hops` of `node`."""

    def within_route(self, node: int) -> Ints:
        """The objects that a route within the query's limit leads to from a node."""

    def edges(self, nodes: Sequence[int], degree: int) -> Edges:
        """The edges among `nodes`, perhaps with loops and repeats.

        Edges outside the `degree`-core of `nodes` may be left out, and others may be added.
        """

    def idle(self, near: Sequence[int] | None = None, hops: int = 1) -> dict[int, str]:
        """Idle objects that pass the query's filters, with their ids.

        These are the ones in `near` or within `hops` of it, or with no `near`, all of them.
        """
