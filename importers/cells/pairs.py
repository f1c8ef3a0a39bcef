"""Pairs of codes, packed into one integer each so that numpy can sort and compare them."""

import numpy as np
from numpy.typing import NDArray

from toss_neo.importers.findings import Findings
from toss_neo.importers.sheet import Codes, Floats, Mask, Sheet

Pairs = NDArray[np.int64]
NO_PAIRS: Pairs = np.empty(0, dtype=np.int64)


def pack(first: Codes, second: Codes) -> Pairs:
    """One integer for each ordered pair."""
    pairs = first.astype(np.int64)
    pairs <<= 32
    pairs |= second
    return pairs


def pack_undirected(first: Codes, second: Codes) -> Pairs:
    """One integer for each pair, the same in either order."""
    return pack(np.minimum(first, second), np.maximum(first, second))


def unpack(pairs: Pairs) -> tuple[Codes, Codes]:
    """The codes that `pack` was given."""
    return (pairs >> 32).astype(np.int32), (pairs & 0xFFFFFFFF).astype(np.int32)


def distinct(pairs: Pairs) -> Pairs:
    """Each pair once, in order. On millions this is far quicker than `np.unique`, which hashes."""
    ordered = np.sort(pairs)
    return np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])


def without(pairs: Pairs, others: Pairs) -> Pairs:
    """The pairs that are not among the others. Each of the two holds a pair once."""
    return np.setdiff1d(pairs, others, assume_unique=True)


def repeats(
    sheet: Sheet, pairs: Pairs, weights: Floats, among: Mask, what: str, findings: Findings
) -> Mask:
    """The rows that repeat an earlier row's pair. To do so with another weight is a fault."""
    repeated = np.zeros(len(pairs), dtype=bool)
    ordered = pairs[among]
    ordered.sort()
    if not (ordered[1:] == ordered[:-1]).any():
        return repeated
    rows = np.flatnonzero(among)
    _, firsts, groups = np.unique(pairs[rows], return_index=True, return_inverse=True)
    first = np.arange(len(pairs))
    first[rows] = rows[firsts[groups]]
    repeated[rows] = first[rows] != rows
    findings.fault(
        sheet,
        repeated & (weights != weights[first]),
        lambda row: (
            f"{what} is {weights[row]} here, but {weights[first[row]]} for the same pair "
            f"in {sheet.label(first[row])}"
        ),
    )
    return repeated
