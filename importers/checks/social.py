"""The social table: a row for each link, or for each direction of one, with any properties."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from toss_neo.importers.link_rules import ByMeasure, LinkQuality
from toss_neo.importers.links.columns import LinkColumns, StoredLinks, read_columns
from toss_neo.importers.links.directions import both_ways, join_directions
from toss_neo.importers.links.measures import (
    REPEATS,
    WEIGHTLESS,
    is_dead,
    is_measured_type,
    passing,
    readings,
    says_no,
)
from toss_neo.importers.links.sharing import warn_of_memberships
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes, rows_where
from toss_neo.importers.sheets.columns import need_columns
from toss_neo.importers.sheets.findings import Findings, Mask, and_more, shown
from toss_neo.importers.sheets.ids import UNKNOWN, Ids
from toss_neo.importers.sheets.pairs import (
    NO_PAIRS,
    Pairs,
    distinct,
    pack,
    pack_undirected,
    repeats,
    without,
)
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.tables import ENDS, ONE_WAY, REVERSE
from toss_neo.importers.vocabulary import best_matches, key

_SAYS_IF_LINKED = [
    {start + word for start in ("", "is") for word in ("connected", "linked", "reachable")}
]


class Social(NamedTuple):
    """What a social table says, in the codes of objects. `Tables` and `Edits` have the terms."""

    pairs: Pairs = NO_PAIRS
    links: pd.DataFrame | None = None
    unlinked: Pairs = NO_PAIRS
    blank: Pairs = NO_PAIRS
    has_columns: bool = False


def read_social(sheet: Sheet, ids: Ids, options: Options, findings: Findings) -> Social:
    """Each linked pair once, and its links if they have properties."""
    ends = need_columns(sheet, ENDS, options)
    if options.social_form is None:
        warn_of_memberships(sheet, ends, findings)
    columns = read_columns(sheet, ends, options, findings)
    if not (columns.measure or options.keep_zero or isinstance(sheet, StoredLinks)):
        _warn_of_denials(sheet, findings)
    forth, back = readings(columns)
    unmeasured = np.isnan(forth) & np.isnan(back)
    has_rule = isinstance(options.links, ByMeasure)
    blank = unmeasured
    if not has_rule:
        blank = (
            unmeasured
            & (not sheet.exact and not options.keep_zero)
            & is_measured_type(columns, unmeasured)
        )
    silent = blank | (is_dead(forth, options) & is_dead(back, options))

    source, target = (ids.read(sheet, heading, ~silent) for heading in ends)
    known = (source >= 0) & (target >= 0)
    unknown = ~silent & ((source == UNKNOWN) | (target == UNKNOWN))
    findings.count("social rows with an unknown object dropped", unknown.sum(), sheet)
    findings.count("self-loops dropped", (~silent & known & (source == target)).sum(), sheet)
    usable = known & (source != target) & ~blank
    findings.count(WEIGHTLESS, (silent & ~usable).sum(), sheet)

    if columns.properties.isna().all(axis=None):
        pairs = distinct(pack_undirected(source[usable], target[usable]))
        findings.count(REPEATS, usable.sum() - len(pairs), sheet)
        blanks = pairs if columns.measure and not sheet.exact else NO_PAIRS
        return Social(pairs, blank=blanks, has_columns=len(sheet.headings) > len(ENDS))
    if (
        isinstance(options.links, LinkQuality)
        and len(columns.properties.columns) == 1
        and not sheet.exact
    ):
        repeats(sheet, pack(source, target), forth, usable, "the quality", findings)
    social = _links(sheet, source, target, usable, columns, options, findings)

    if columns.measure and not sheet.exact and (usable & unmeasured).any():
        heard = distinct(
            pack_undirected(source[usable & ~unmeasured], target[usable & ~unmeasured])
        )
        social = social._replace(blank=without(social.pairs, heard))
    named = pack_undirected(source[usable & silent], target[usable & silent])
    lost = blank & known & (source != target)
    lost[usable & silent] = pd.Index(named).isin(social.unlinked)
    if lost.any() and not has_rule:
        dropped = findings.file(sheet).dropped[WEIGHTLESS]  # Some leave their pair another link.
        findings.warn(
            f"{sheet.place(int(lost.argmax()))}: {shown(columns.measure)} is zero or blank, so "
            f"the row is no link{and_more(dropped)}. To keep such links, use --keep-zero."
            + (
                ""
                if sheet.header == "present"
                else " If these are neighbours, use --social-form lists."
            )
        )
    return social


def _links(
    sheet: Sheet,
    source: Codes,
    target: Codes,
    usable: Mask,
    columns: LinkColumns,
    options: Options,
    findings: Findings,
) -> Social:
    """Join the `usable` rows into links, and keep those that pass."""
    rows = np.flatnonzero(usable)
    source, target, properties = source[rows], target[rows], columns.properties.take(rows)
    whole = isinstance(sheet, StoredLinks) or any(
        name.startswith(REVERSE) for name in properties.columns
    )
    joined = join_directions(source, target, properties, columns.types, whole=whole)
    forth, back = (values[rows] for values in readings(columns))
    kept = passing(sheet, joined, forth, back, whole, options, findings)

    links = both_ways(properties, kept)
    _warn_of_types(sheet, links, findings)
    reverse = [name for name in links.columns if name.startswith(REVERSE)]
    if isinstance(options.links, ByMeasure) and options.links.one_way and reverse:
        differs = links[reverse].notna().any(axis=1)
        links[ONE_WAY] = differs.astype("boolean").where(differs)
    links = links.loc[:, links.notna().any()]
    links.insert(0, "source", source[kept.forward])
    links.insert(1, "target", target[kept.forward])
    pairs = distinct(pack_undirected(source[kept.forward], target[kept.forward]))
    findings.count("parallel links kept", len(links) - len(pairs))
    unlinked = without(distinct(pack_undirected(source, target)), pairs)
    return Social(
        pairs, links if len(links.columns) > len(ENDS) else None, unlinked, has_columns=True
    )


def _warn_of_types(sheet: Sheet, links: pd.DataFrame, findings: Findings) -> None:
    """A word that differs between two directions may be the type of two links."""
    if isinstance(sheet, StoredLinks):
        return
    for name in links.columns:
        other = links.get(REVERSE + name)
        if (
            other is None
            or not isinstance(other.dtype, pd.StringDtype)
            or key(name) in ("id", "name", "label")
        ):
            continue
        row = other.first_valid_index()
        if other.nunique() <= 12 and not other.str.contains(r"\d").any():
            findings.warn(
                f"{sheet.name}: rows with the {shown(name)} {shown(links[name][row])} and "
                f"{shown(other[row])} were read as the two directions of one link. If they are "
                f"two links, use --column link_type={name}."
            )


def _warn_of_denials(sheet: Sheet, findings: Findings) -> None:
    """A table may list every pair, and say of each whether it is linked."""
    for heading in best_matches(sheet.headings, _SAYS_IF_LINKED):
        denied = rows_where(sheet.cells[heading], lambda text: says_no(text) or text == "0")
        if denied.any():
            findings.warn(
                f"{sheet.place(int(denied.argmax()))}: the row became a link, though its "
                f"{shown(heading)} says no{and_more(denied.sum())}. To leave such rows out, use "
                f"--column quality={heading}. To keep them, use --keep-zero."
            )
