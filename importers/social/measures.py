"""Judge measured links: by a quality of zero, a least quality or a greatest distance."""

from typing import Any

import numpy as np
import pandas as pd

from toss_neo.importers.findings import Findings
from toss_neo.importers.link_rules import ByMeasure, LinkDistance, LinkQuality
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import Floats, Mask, Sheet, distinct_text, rows_where
from toss_neo.importers.social.columns import LinkColumns
from toss_neo.importers.social.directions import NO_ROW, Joined
from toss_neo.importers.tables import REVERSE
from toss_neo.text.numbers import read_number

WEIGHTLESS = "social rows with a zero or blank weight dropped"
REPEATS = "repeated or reversed social edges folded"


def readings(columns: LinkColumns) -> tuple[Floats, Floats]:
    """Each row's measure in its two directions. Most rows give one, which stands for both."""
    properties, measure = columns.properties, columns.measure
    if measure is None:
        nothing = np.broadcast_to(np.nan, len(properties))
        return nothing, nothing
    forth = _numbers(properties[measure])
    back = _numbers(properties[REVERSE + measure]) if REVERSE + measure in properties else forth
    return np.where(np.isnan(forth), back, forth), np.where(np.isnan(back), forth, back)


def passing(
    sheet: Sheet,
    joined: Joined,
    forth: Floats,
    back: Floats,
    whole: Mask,
    options: Options,
    findings: Findings,
) -> Joined:
    """The links that pass. Every other row is counted under the cause that dropped it."""
    forward, backward = joined
    paired = backward != NO_ROW
    good = _passes(forth, options)
    first = good[forward]
    second = np.where(whole[forward], _passes(back, options)[forward], paired & good[backward])
    both = _needs_both(options.links, directed=bool(whole.any() or paired.any()))
    keep = first & second if both else first | second
    if both and (first | second).any() and not keep.any():
        findings.warn(
            f"No link in {sheet.name} passes both ways. If one way is enough, use --one-way."
        )

    dropped = np.zeros(len(forth), dtype=bool)
    dropped[np.concatenate([forward, backward[paired]])] = True
    dropped[np.concatenate([forward[keep], backward[keep & paired]])] = False
    dead = dropped & is_dead(forth, options) & is_dead(back, options)
    half = dropped & (good | _passes(back, options))
    cause = "over the distance" if isinstance(options.links, LinkDistance) else "below the quality"
    findings.count(WEIGHTLESS, dead.sum(), sheet)
    findings.count(REPEATS, len(forth) - dropped.sum() - keep.sum(), sheet)
    findings.count(f"links {cause} dropped", (dropped & ~dead & ~half).sum(), sheet)
    findings.count("links that pass one way only dropped", half.sum(), sheet)
    return Joined(forward[keep], backward[keep])


def _numbers(column: "pd.Series[Any]") -> Floats:
    """A measure as numbers, with NaN for a blank. Among words, only a zero or a no counts."""
    if column.dtype.kind in "if":
        return column.to_numpy(np.float64, na_value=np.nan)
    zero = rows_where(column, lambda text: says_no(text) or _is_zero(text))
    return np.where(column.isna(), np.nan, ~zero)


def _is_zero(text: str) -> bool:
    return 0 in (read_number(text, "."), read_number(text, ","))


def says_no(text: str) -> bool:
    """Whether a cell denies in words what its heading says."""
    return text.strip().casefold() in ("no", "n", "false")


def is_measured_type(columns: LinkColumns, unmeasured: Mask) -> Mask:
    """The rows of a link type that has a reading somewhere. A cable has no signal to be blank."""
    if not columns.types or not unmeasured.any():
        return np.broadcast_to(not unmeasured.all(), len(unmeasured))
    types = [distinct_text(columns.properties[name])[0] for name in columns.types]
    measured = pd.Series(~unmeasured).groupby(types).transform("any").to_numpy(bool)
    untyped = columns.properties[columns.types].isna().all(axis=1).to_numpy()
    return np.where(untyped, not unmeasured.all(), measured)


def is_dead(values: Floats, options: Options) -> Mask:
    """Which readings say that nothing was heard. A distance of zero does not."""
    counts = not options.keep_zero and not isinstance(options.links, LinkDistance)
    dead: Mask = (values == 0) & counts
    return dead


def _passes(values: Floats, options: Options) -> Mask:
    """Which readings are good enough for one direction of a link."""
    good = ~is_dead(values, options)
    match options.links:
        case LinkQuality(minimum):
            good &= values >= minimum
        case LinkDistance(maximum):
            good &= values <= maximum
    return good


def _needs_both(rule: object, *, directed: bool) -> bool:
    """Whether a link must pass in both directions.

    A table of distances that lists no pair both ways is not `directed`. A radio that was heard
    one way only is a fact about the radio, so qualities always are.
    """
    return (
        isinstance(rule, ByMeasure)
        and not rule.one_way
        and (directed or isinstance(rule, LinkQuality))
    )
