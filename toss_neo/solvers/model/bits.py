"""Sets of ranks as Python integers: bit `r` is the candidate of rank `r`, and rank 0 is best."""

from collections.abc import Iterable

import numpy as np

from toss_neo.solvers.arrays import Ints

# Taking one bit off an integer copies it, so past this width numpy lists the bits sooner.
_NARROW = 2048


def below(rank: int) -> int:
    """The set of all ranks before `rank`."""
    return (1 << rank) - 1


def of(ranks: Iterable[int]) -> int:
    """The set of a few ranks."""
    bits = 0
    for rank in ranks:
        bits |= 1 << rank
    return bits


def pack(ranks: Ints) -> int:
    """The set of many ranks."""
    if len(ranks) < 8:
        return of(ranks.tolist())
    flags = np.zeros(int(ranks.max()) + 1, dtype=bool)
    flags[ranks] = True
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def unpack(bits: int, most: int | None = None) -> Ints:
    """The ranks in a set, best first, or the best `most` of them."""
    words = np.frombuffer(bits.to_bytes(-(-bits.bit_length() // 64) * 8, "little"), dtype="<u8")
    used = words.nonzero()[0][:most]
    (flags,) = np.unpackbits(words[used].view(np.uint8), bitorder="little").nonzero()
    flags = flags[:most]
    ranks: Ints = used[flags >> 6] * 64 + (flags & 63)
    return ranks


def first(bits: int, count: int) -> list[int]:
    """The best `count` ranks in a set, or all that it has."""
    if count > 40 or (count > 2 and bits.bit_length() > _NARROW):
        return list(unpack(bits, count).tolist())
    ranks: list[int] = []
    for _ in range(count):
        if not bits:
            break
        lowest = bits & -bits
        ranks.append(lowest.bit_length() - 1)
        bits ^= lowest
    return ranks


def in_at_least(count: int, sets: Iterable[int], among: int) -> int:
    """Those of `among` that are in at least `count` of the sets."""
    if count <= 0:
        return among
    levels = [among] + [0] * count
    for one in sets:
        for level in range(count, 0, -1):
            levels[level] |= levels[level - 1] & one
    return levels[count]


def distinct(numbers: Ints) -> Ints:
    """Each number once, in ascending order. For integers, a sort beats `numpy.unique`."""
    numbers = np.sort(numbers)
    new = np.ones(len(numbers), dtype=bool)
    np.not_equal(numbers[1:], numbers[:-1], out=new[1:])
    return numbers[new]
