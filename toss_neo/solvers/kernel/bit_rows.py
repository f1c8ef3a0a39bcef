"""Sets of vertices as rows of 64-bit words. Vertex 0 is the best candidate."""

import numpy as np
from numpy.typing import NDArray

from toss_neo.solvers.arrays import Ints

Words = NDArray[np.uint64]

BIT = np.uint64(1) << np.arange(64, dtype=np.uint64)


def ones(word: np.uint64) -> int:
    """How many bits are set. Compiled, it is one instruction."""
    return int(word).bit_count()


def lowest(word: np.uint64) -> int:
    """The place of the lowest bit that is set. Compiled, it is one instruction."""
    return (int(word) & -int(word)).bit_length() - 1


def has(row: Words, vertex: int) -> bool:
    """Whether a vertex is in a set."""
    return bool(row[vertex >> 6] & BIT[vertex & 63])


def flip(row: Words, vertex: int) -> None:
    """Add a vertex that is not in a set, or remove one that is."""
    row[vertex >> 6] ^= BIT[vertex & 63]


def assign(row: Words, other: Words) -> None:
    """Make a set equal to another."""
    for place in range(len(row)):
        row[place] = other[place]


def clear(row: Words) -> None:
    """Make a set empty."""
    for place in range(len(row)):
        row[place] = 0


def intersect(row: Words, other: Words) -> None:
    """Keep only those that are in another set too."""
    for place in range(len(row)):
        row[place] &= other[place]


def unite(row: Words, other: Words) -> None:
    """Add those of another set."""
    for place in range(len(row)):
        row[place] |= other[place]


def subtract(row: Words, other: Words) -> None:
    """Remove those of another set."""
    for place in range(len(row)):
        row[place] &= ~other[place]


def count(row: Words) -> int:
    """The size of a set."""
    total = 0
    for place in range(len(row)):
        total += ones(row[place])
    return total


def shared(row: Words, other: Words) -> int:
    """How many are in both of two sets."""
    total = 0
    for place in range(len(row)):
        total += ones(row[place] & other[place])
    return total


def first(row: Words) -> int:
    """The best vertex of a set, or -1."""
    for place in range(len(row)):
        if row[place]:
            return 64 * place + lowest(row[place])
    return -1


def unpack(row: Words, most: int, into: Ints) -> int:
    """List the best vertices of a set, up to `most`, and say how many that were."""
    listed = 0
    for place in range(len(row)):
        word = row[place]
        while word:
            if listed == most:
                return listed
            bit = lowest(word)
            word ^= BIT[bit]
            into[listed] = 64 * place + bit
            listed += 1
    return listed
