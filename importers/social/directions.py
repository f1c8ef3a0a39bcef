"""Join the rows for the two directions of one link, and keep parallel links apart.

Rows of one pair are different links if they run the same way, or differ in a type such as the
kind of radio. A row that has a row of its type running the other way is always joined to one, so
that a filter never passes a link on its good direction alone.
"""

import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toss_neo.importers.cells.pairs import pack_undirected
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.roles import column_called
from toss_neo.importers.sheet import Codes, Mask, Sheet, distinct_text
from toss_neo.importers.social.columns import mirrors
from toss_neo.importers.tables import REVERSE
from toss_neo.importers.vocabulary import MEASURES, key

Rows = NDArray[np.intp]
NO_ROW = -1
_COUNTED = re.compile(r"count|total|num|packet|byte|[rt]x|time|date|_ms|rate|loss|speed|port|hop")


class Joined(NamedTuple):
    """For each link, the row of its first direction, and of the other or `NO_ROW`."""

    forward: Rows
    backward: Rows


def join_directions(
    source: Codes, target: Codes, properties: pd.DataFrame, types: list[str], whole: Mask
) -> Joined:
    """The links that the rows describe, in order of their pairs. Rows that repeat are dropped.

    A row that is `whole` describes both directions of its link.
    """
    pairs = pack_undirected(source, target)
    shared = np.flatnonzero(pd.Index(pairs).duplicated(keep=False))
    forward, backward = [np.setdiff1d(np.arange(len(pairs)), shared, assume_unique=True)], []
    backward.append(np.full(len(forward[0]), NO_ROW))

    turned = source[shared] > target[shared]
    codes = _comparable(properties.take(shared), turned)
    # Numbered columns, so that no property's name can clash with ours.
    rows = pd.DataFrame(dict(enumerate(codes.values())), index=shared).assign(pair=pairs[shared])
    rows = rows.assign(turned=turned & ~whole[shared]).drop_duplicates()
    texts = [*types, *(name for name in codes if _is_text(properties[name]))]
    for names in () if whole.all() else (texts, types):
        keys = ["pair", *(at for at, name in enumerate(codes) if name in names)]
        first, second, rows = _match(rows, keys)
        forward.append(np.minimum(first, second))
        backward.append(np.maximum(first, second))
    forward.append(rows.index.to_numpy())
    backward.append(np.full(len(rows), NO_ROW))

    firsts, seconds = np.concatenate(forward), np.concatenate(backward)
    order = np.lexsort((firsts, pairs[firsts]))
    return Joined(firsts[order], seconds[order])


def both_ways(properties: pd.DataFrame, links: Joined) -> pd.DataFrame:
    """Each link's properties. Where its directions differ, the second's has `REVERSE` before it."""
    mirror, columns = mirrors(properties.columns), {}
    for name in properties.columns:
        if name.startswith(REVERSE) and name.removeprefix(REVERSE) in properties:
            continue
        forward = take(properties[name], links.forward)
        if REVERSE + name in properties:
            backward = take(properties[REVERSE + name], links.forward)
        else:
            backward = take(properties[mirror.get(name, name)], links.backward)
        columns[name] = forward
        if backward.notna().any():
            joined, (one, other) = _together(forward, backward)
            size = len(forward)
            own, given = np.arange(size), backward.notna().to_numpy()
            known = forward.notna().to_numpy()
            columns[name] = take(joined, np.where(known, own, own + size))
            if (differs := known & given & (one != other)).any():
                columns[REVERSE + name] = take(joined, np.where(differs, own + size, NO_ROW))
    return pd.DataFrame(columns, index=pd.RangeIndex(len(links.forward)))


def doubt_directions(
    sheet: Sheet, properties: pd.DataFrame, target: Codes, joined: Joined, findings: Findings
) -> None:
    """A label that differs between two rows that were joined may be the type of two links.

    Numbers often differ by direction. They are labels only if they recur, and if no more than half
    of a table's links are listed both ways.
    """
    is_one_way = not sheet.exact and 2 * (joined.backward != NO_ROW).sum() <= len(joined.forward)
    links = both_ways(properties.select_dtypes(["string", "integer"]), joined)
    for name in properties.columns:
        if REVERSE + name not in links or key(name) in {"id", "name", "label", *MEASURES}:
            continue
        values, other = properties[name], links[REVERSE + name]
        if _is_text(other) and not other.str.contains(r"\d").any():
            is_label = other.nunique() <= 12
        else:
            is_label = bool(is_one_way) and not values.is_unique and not _COUNTED.search(name)
        # In a table of neighbours, a column may describe the far end.
        if is_label and (pd.Index(target).is_unique or values.groupby(target).nunique().max() > 1):
            row = other.first_valid_index()
            message = (
                f"{sheet.name}: rows with the {shown(name)} {shown(links[name][row])} and "
                f"{shown(other[row])} were read as the two directions of one link. If they are two "
                f"links, use --column link_type={name}. If not, use --column link_type=none."
            )
            heading = column_called(sheet, name) or name.removeprefix("other_")
            findings.doubt_column(sheet, heading, "link_type", message)


def take(column: "pd.Series[Any]", rows: Rows) -> "pd.Series[Any]":
    """The values in these rows, and a missing one for `NO_ROW`."""
    return pd.Series(column.array.take(rows, allow_fill=True), dtype=column.dtype)


def _match(rows: pd.DataFrame, keys: list[Any]) -> tuple[Rows, Rows, pd.DataFrame]:
    """Pair off the directions among rows with equal `keys`. Return them, and the rows left over.

    Each direction is sorted by its values. The shorter one's last row serves for the rest.
    """
    rows = rows.sort_values(
        [*keys, "turned", *rows.columns.difference([*keys, "turned"], sort=False)]
    )
    starts = np.flatnonzero(~rows.duplicated(keys).to_numpy())
    sizes = np.diff(starts, append=len(rows))
    back = np.add.reduceat(rows["turned"].to_numpy(np.intp), starts) if len(rows) else sizes
    forth = sizes - back
    counts = np.where((back > 0) & (forth > 0), np.maximum(back, forth), 0)
    group = np.arange(len(starts)).repeat(counts)
    rank = np.arange(len(group)) - (counts.cumsum() - counts)[group]
    first = starts[group] + np.minimum(rank, forth[group] - 1)
    second = starts[group] + forth[group] + np.minimum(rank, back[group] - 1)
    labels = rows.index.to_numpy()
    return labels[first], labels[second], rows.loc[(counts == 0).repeat(sizes)]


def _comparable(properties: pd.DataFrame, turned: Mask) -> dict[str, Codes]:
    """A code for each value, as it would stand if the `turned` rows ran the other way."""
    mirror, codes = mirrors(properties.columns), {}
    for name in properties.columns:
        if name.startswith(REVERSE) and name.removeprefix(REVERSE) in properties:
            continue
        column = properties[name]
        if REVERSE + name in properties:
            reverse = properties[REVERSE + name]
            _, (one, other) = _together(column, reverse)
            other = np.where(reverse.notna(), other, one)
            codes[REVERSE + name] = np.where(turned, one, other)
        else:
            # In a fixed order, so that both columns of a mirrored pair get the same codes.
            first, second = sorted([name, mirror.get(name, name)])
            _, (one, other) = _together(properties[first], properties[second])
            one, other = (one, other) if name == first else (other, one)
        codes[name] = np.where(turned, other, one)
    return codes


def _together(
    one: "pd.Series[Any]", other: "pd.Series[Any]"
) -> "tuple[pd.Series[Any], list[Codes]]":
    """Two columns end to end, and codes for each that are equal where the values are."""
    joined = pd.concat([one, other], ignore_index=True)
    codes = distinct_text(joined)[0] if joined.dtype == object else joined.factorize(sort=True)[0]
    return joined, np.split(codes, 2)


def _is_text(column: "pd.Series[Any]") -> bool:
    return isinstance(column.dtype, pd.StringDtype)
