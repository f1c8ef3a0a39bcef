"""The social table: a list of edges, or of measured links of which the good ones are edges."""

import numpy as np

from toss_neo.importers.link_rules import LinkQuality
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import is_blank, rows_where
from toss_neo.importers.sheets.columns import find_column, need_columns
from toss_neo.importers.sheets.findings import Findings, Mask, shown, warn
from toss_neo.importers.sheets.ids import UNKNOWN, Ids
from toss_neo.importers.sheets.numbers import read_number, read_numbers
from toss_neo.importers.sheets.pairs import Pairs, distinct, pack, pack_undirected, repeats
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import PERCENT

_WEIGHTLESS = "social rows with a zero or blank weight dropped"
_UNKNOWN = "social rows with an unknown object dropped"
_LOOPS = "self-loops dropped"
_REPEATS = "repeated or reversed social edges folded"


def read_social(sheet: Sheet, ids: Ids, options: Options, findings: Findings) -> Pairs:
    """Each undirected edge, once."""
    if isinstance(options.links, LinkQuality):
        return _good_links(sheet, ids, options.links, options, findings)
    ends = need_columns(sheet, ["source", "target"], options)
    rows = _weighty_rows(sheet, ends, options)
    findings.count(_WEIGHTLESS, (~rows).sum())
    source, target = (ids.read(sheet, heading, rows) for heading in ends)
    findings.count(_UNKNOWN, (rows & ((source == UNKNOWN) | (target == UNKNOWN))).sum())
    rows &= (source >= 0) & (target >= 0)
    findings.count(_LOOPS, (rows & (source == target)).sum())
    rows &= source != target
    edges = distinct(pack_undirected(source[rows], target[rows]))
    findings.count(_REPEATS, rows.sum() - len(edges))
    return edges


def _weighty_rows(sheet: Sheet, ends: list[str], options: Options) -> Mask:
    """The rows that are edges: all of them, but for any whose weight is zero or blank."""
    heading = find_column(sheet, "quality", options)
    if heading is None or heading in ends or rows_where(sheet.cells[heading], is_blank).all():
        return np.ones(len(sheet.cells), dtype=bool)
    warn(
        f"{sheet.name}: social edges have no weight, so each row is an edge unless "
        f"{shown(heading)} is zero or blank. For a threshold, use --min-quality."
    )
    return ~rows_where(
        sheet.cells[heading],
        lambda text: is_blank(text) or 0 in (read_number(text, "."), read_number(text, ",")),
    )


def _good_links(
    sheet: Sheet, ids: Ids, rule: LinkQuality, options: Options, findings: Findings
) -> Pairs:
    *ends, heading = need_columns(sheet, ["source", "target", "quality"], options)
    percent = bool(PERCENT.search(heading))
    quality = read_numbers(sheet, heading, "the quality", findings, percent=percent)
    measured = ~np.isnan(quality)
    heard = measured & (quality != 0)
    findings.count(_WEIGHTLESS, (~heard).sum())
    source, target = (ids.read(sheet, end, heard) for end in ends)
    findings.count(_UNKNOWN, (heard & ((source == UNKNOWN) | (target == UNKNOWN))).sum())
    known = (source >= 0) & (target >= 0)
    findings.count(_LOOPS, (heard & known & (source == target)).sum())
    links = known & (source != target)
    repeated = repeats(
        sheet, pack(source, target), quality, links & measured, "the quality", findings
    )
    links &= heard
    findings.count(_REPEATS, (links & repeated).sum())
    links &= ~repeated
    findings.count("links below the quality dropped", (links & (quality < rule.minimum)).sum())
    links &= quality >= rule.minimum

    pairs, ways = np.unique(pack_undirected(source[links], target[links]), return_counts=True)
    findings.count(_REPEATS, (ways == 2).sum())
    if rule.one_way:
        return pairs
    findings.count("links that pass one way only dropped", (ways == 1).sum())
    if len(pairs) and not (ways == 2).any():
        warn(f"No link in {sheet.name} passes both ways. If one way is enough, use --one-way.")
    return pairs.compress(ways == 2)
