"""Link objects by position, with a k-d tree, so that the work follows the links and not n²."""

import math

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from toss_neo.errors import InputError
from toss_neo.importers.cells.pairs import Pairs, distinct, pack_undirected
from toss_neo.importers.link_rules import ByPosition, ClosestShare, Nearest, Within
from toss_neo.importers.objects.positions import Positions
from toss_neo.importers.sheet import Codes
from toss_neo.limits import MAX_LINKS

# So that rounding does not lose a pair that is exactly the distance apart.
_SLACK = 1 + 1e-9


def link_by_position(positions: Positions, ids: "pd.Index[str]", rule: ByPosition) -> Pairs:
    """Each edge that the rule makes, once. Among equally distant objects, their `ids` decide."""
    codes, rows = np.unique(positions.codes, return_index=True)
    rows = rows[ids[codes].argsort()]
    positions = positions._replace(codes=positions.codes[rows], points=positions.points[rows])
    if len(positions.points) < 2:
        return np.empty(0, dtype=np.int64)
    tree = KDTree(positions.points)
    match rule:
        case Within(distance):
            pairs = _within(tree, positions.straight(distance) * _SLACK, "--within")
        case Nearest(count):
            pairs = _nearest(tree, min(count, tree.n - 1))
        case ClosestShare(share):
            pairs = _closest(tree, math.floor(round(share * math.comb(tree.n, 2), 6)))
    return distinct(pack_undirected(positions.codes[pairs[:, 0]], positions.codes[pairs[:, 1]]))


def _within(tree: KDTree, radius: float, flag: str) -> Codes:
    _check_size(_count_pairs(tree, radius), flag)
    return tree.query_pairs(radius, output_type="ndarray")


def _nearest(tree: KDTree, count: int) -> Codes:
    _check_size(tree.n * count, "--nearest")
    nearest = np.asarray(tree.query(tree.data, count + 1)[1])
    is_other = nearest != np.arange(tree.n)[:, None]
    # Where many points share a place, a point may be missing from its own list.
    is_other[is_other.all(axis=1), -1] = False
    return np.column_stack([np.arange(tree.n).repeat(count), nearest[is_other]])


def _closest(tree: KDTree, wanted: int) -> Codes:
    """Find a radius that holds little more than the pairs wanted, and sort only those."""
    _check_size(wanted, "--closest")
    low, high = 0.0, float(np.linalg.norm(tree.maxes - tree.mins)) / tree.n
    while (held := _count_pairs(tree, high)) < wanted:
        low, high = high, 2 * high or 1.0
    # Ties can keep the count above the aim at any radius, hence the bound on the rounds.
    for _ in range(40):
        if held <= 1.2 * wanted + 1000:
            break
        middle = (low + high) / 2
        if (count := _count_pairs(tree, middle)) >= wanted:
            high, held = middle, count
        else:
            low = middle
    pairs = _within(tree, high * _SLACK, "--closest")
    squares = np.zeros(len(pairs))
    for axis in tree.data.T:
        squares += (axis[pairs[:, 0]] - axis[pairs[:, 1]]) ** 2
    return pairs[np.lexsort((pairs[:, 1], pairs[:, 0], squares))[:wanted]]


def _count_pairs(tree: KDTree, radius: float) -> int:
    return (int(tree.count_neighbors(tree, radius)) - tree.n) // 2


def _check_size(links: int, flag: str) -> None:
    if links > MAX_LINKS:
        raise InputError(
            f"{flag} would make {links:,} links, over the limit of {MAX_LINKS:,}. "
            "Give it a smaller value."
        )
