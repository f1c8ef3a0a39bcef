"""The flags that choose how an import makes social edges. In Python they are one keyword."""

from math import inf

from toss_neo.importers.link_rules import Links, make_rule
from toss_neo.options import Options, option, options
from toss_neo.options.kinds import Kind, Number, Switch, Whole

_SECTION = "Making social edges"


@options
class LinkFlags(Options):
    """At most one rule, which checks its own value."""

    within: float | None = option(
        Number(-inf, inf, metavar="DISTANCE"),
        "--within",
        default=None,
        called="--within",
        section=_SECTION,
        help="Link objects that are at most this far apart, in km or in the unit of x and y.",
    )
    nearest: int | None = option(
        Whole(1, 10**18, metavar="N"),
        "--nearest",
        default=None,
        called="--nearest",
        section=_SECTION,
        help="Link each object to this many of its nearest.",
    )
    closest: float | None = option(
        Number(-inf, inf, metavar="SHARE"),
        "--closest",
        default=None,
        called="--closest",
        section=_SECTION,
        help="Link this share of all pairs, the closest first.",
    )
    sharing: str | None = option(
        Kind(metavar="COLUMN"),
        "--sharing",
        default=None,
        called="--sharing",
        section=_SECTION,
        help="Link objects that share a value in this column, such as a project or an owner.",
    )
    min_quality: float | None = option(
        Number(-inf, inf, metavar="QUALITY"),
        "--min-quality",
        default=None,
        called="--min-quality",
        section=_SECTION,
        help="Keep the measured links that reach this quality in both directions.",
    )
    max_distance: float | None = option(
        Number(-inf, inf, metavar="DISTANCE"),
        "--max-distance",
        default=None,
        called="--max-distance",
        section=_SECTION,
        help="Keep the listed links whose distance or cost is at most this in both directions.",
    )
    one_way: bool = option(
        Switch(),
        "--one-way",
        default=False,
        section=_SECTION,
        help="With --min-quality or --max-distance, one direction is enough.",
    )

    def rule(self) -> Links | None:
        """The one way to make social edges that the flags ask for."""
        return make_rule(self.in_use())
