"""Each candidate's neighbours among the candidates: fetched on demand, or held whole."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from toss_neo.solvers.arrays import Ints
from toss_neo.solvers.model import bits
from toss_neo.solvers.model.candidates import Candidates
from toss_neo.solvers.model.network import MOST_HELD, Network

# The rows that are kept as bit sets take at most 64 MB.
_CACHED_BITS = 2**29
# A round trip costs about as much as this many fetched objects, so a batch aims for a few times it.
_TRIP = 2_000


class Neighbours(ABC):
    """A row of ascending ranks for each rank."""

    def __init__(self, count: int) -> None:
        self._sets: dict[int, int] = {}
        self._room = _CACHED_BITS // (count + 1)

    @abstractmethod
    def __contains__(self, rank: int) -> bool:
        """Whether the row is at hand."""

    @abstractmethod
    def row(self, rank: int) -> Ints:
        """The row as an array."""

    @abstractmethod
    def fetch(self, ranks: Sequence[int], upcoming: int = 0, limit: int | None = None) -> None:
        """Have these rows at hand, and some of the set `upcoming` if a trip is made anyway.

        A row is given up if it takes `limit` objects or more.
        """

    def set(self, rank: int) -> int:
        """The row as a bit set."""
        if (found := self._sets.get(rank)) is None:
            if len(self._sets) > self._room:
                self._sets.clear()
            found = self._sets[rank] = bits.pack(self.row(rank))
        return found

    def around(self, ranks: int) -> int:
        """The neighbours of anyone in a set."""
        around = 0
        for rank in bits.first(ranks, ranks.bit_count()):
            around |= self.set(rank)
        return around

    def parts(self, ranks: int) -> Iterator[tuple[int, int]]:
        """Each connected part of a set, with the candidates that border on it."""
        while ranks:
            part = ring = ranks & -ranks
            around = 0
            while ring:
                around |= self.around(ring)
                ring = around & ranks & ~part
                part |= ring
            yield part, around & ~part
            ranks ^= part


class OnDemand(Neighbours):
    """The candidates within `hops` of each candidate, fetched when first needed."""

    def __init__(self, candidates: Candidates, network: Network, hops: int) -> None:
        super().__init__(len(candidates))
        self._candidates = candidates
        self._network = network
        self._hops = hops
        self._rows: dict[int, Ints] = {}
        self._asked = self._held = 0
        self._batch = 16 if hops == 1 else 0

    def __contains__(self, rank: int) -> bool:
        return rank in self._rows

    def row(self, rank: int) -> Ints:
        self.fetch([rank])
        return self._rows[rank]

    def fetch(self, ranks: Sequence[int], upcoming: int = 0, limit: int | None = None) -> None:
        wanted = [rank for rank in ranks if rank not in self._rows]
        if not wanted:
            return
        if self._held > MOST_HELD:
            self._rows, self._asked, self._held, wanted = {}, 0, 0, list(ranks)
        self._asked |= bits.of(wanted)
        wanted += bits.first(upcoming & ~self._asked, self._batch)
        self._asked |= bits.of(wanted)
        nodes = self._candidates.nodes[wanted].tolist()
        found = self._network.neighbourhoods(nodes, self._hops, limit)
        for rank, near in zip(wanted, found, strict=True):
            if limit is None or len(near) < limit:
                self._rows[rank] = self._candidates.among(near)
                self._held += len(self._rows[rank])
        # Prefetch more the more has been asked for, but fewer where rows are large.
        mean = 10 + sum(map(len, found)) // len(found)
        self._batch = min(2 * self._asked.bit_count(), 2 * _TRIP // mean)


class Adjacency(Neighbours):
    """All the social edges among the candidates, in compressed rows."""

    def __init__(self, count: int, sources: Ints, targets: Ints) -> None:
        """Take edges between ranks. Loops, repeats and edges with an end at -1 are dropped."""
        super().__init__(count)
        real = (sources != targets) & (sources >= 0) & (targets >= 0)
        sources, targets = sources[real], targets[real]
        pairs = bits.distinct(np.concatenate([sources << 32 | targets, targets << 32 | sources]))
        self.targets = pairs & 0xFFFFFFFF
        self.degrees = np.bincount(pairs >> 32, minlength=count)
        self._starts = np.concatenate([[0], self.degrees.cumsum()])

    @cached_property
    def sources(self) -> Ints:
        """The rank whose row each of `targets` is in."""
        return np.repeat(np.arange(len(self.degrees)), self.degrees)

    def __contains__(self, rank: int) -> bool:
        return True

    def row(self, rank: int) -> Ints:
        return self.targets[self._starts[rank] : self._starts[rank + 1]]

    def fetch(self, ranks: Sequence[int], upcoming: int = 0, limit: int | None = None) -> None:
        """Every row is at hand."""

    def rows(self, ranks: Ints) -> Ints:
        """The rows of `ranks`, end to end."""
        lengths = self.degrees[ranks]
        shifts = self._starts[ranks] - (lengths.cumsum() - lengths)
        places: Ints = np.repeat(shifts, lengths) + np.arange(lengths.sum())
        return self.targets[places]

    def take(self, ranks: Ints) -> "Adjacency":
        """The edges among these ascending ranks, renumbered from 0."""
        renumbered = np.full(len(self.degrees), -1)
        renumbered[ranks] = np.arange(len(ranks))
        sources = np.repeat(np.arange(len(ranks)), self.degrees[ranks])
        return Adjacency(len(ranks), sources, renumbered[self.rows(ranks)])

    def core(self, degree: int) -> Ints:
        """The ranks in the maximal `degree`-core (Seidman, 1983)."""
        left = self.degrees.copy()
        alive = left >= degree
        peeled = np.flatnonzero(~alive)
        while len(peeled):
            touched, losses = np.unique(self.rows(peeled), return_counts=True)
            left[touched] -= losses
            peeled = touched[alive[touched] & (left[touched] < degree)]
            alive[peeled] = False
        return np.flatnonzero(alive)

    def components(self) -> list[Ints]:
        """The ascending ranks of each connected part."""
        label = np.arange(len(self.degrees))
        while (label[self.sources] != label[self.targets]).any():
            np.minimum.at(label, label[self.sources], label[self.targets])
            while (label != label[label]).any():
                label = label[label]
        order = label.argsort(kind="stable")
        return np.split(order, np.flatnonzero(np.diff(label[order])) + 1)
