"""Judge measured links: by a quality of zero, a least quality or a greatest distance."""

from typing import Any

import numpy as np
import pandas as pd

from toss_neo.importers.link_rules import ByMeasure, LinkDistance, LinkQuality
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import rows_where
from toss_neo.importers.sheets.findings import Mask
from toss_neo.importers.sheets.numbers import Floats, read_number


def readings(column: "pd.Series[Any]") -> Floats:
    """A measure as numbers, with NaN for a blank. Among words, only a zero means anything."""
    if column.dtype.kind in "if":
        return column.to_numpy(np.float64, na_value=np.nan)
    zero = rows_where(column, lambda text: 0 in (read_number(text, "."), read_number(text, ",")))
    return np.where(column.isna(), np.nan, ~zero)


def is_dead(values: Floats, options: Options) -> Mask:
    """Which readings say that nothing was heard. A distance of zero does not."""
    counts = not options.keep_zero and not isinstance(options.links, LinkDistance)
    dead: Mask = (values == 0) & counts
    return dead


def passes(values: Floats, options: Options) -> Mask:
    """Which readings are good enough for one direction of a link."""
    good = ~is_dead(values, options)
    match options.links:
        case LinkQuality(minimum):
            good &= values >= minimum
        case LinkDistance(maximum):
            good &= values <= maximum
    return good


def needs_both(rule: object, *, directed: bool) -> bool:
    """Whether a link must pass in both directions.

    A table of distances that lists no pair both ways is not `directed`. A radio that was heard
    one way only is a fact about the radio, so qualities always are.
    """
    return (
        isinstance(rule, ByMeasure)
        and not rule.one_way
        and (directed or isinstance(rule, LinkQuality))
    )
