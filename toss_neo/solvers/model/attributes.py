"""The properties and positions of candidates, as far as a query's rules need them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from toss_neo.arithmetic import as_integers
from toss_neo.positions import Axes, Position
from toss_neo.query.sites import Site


@dataclass
class Attributes:
    """Every candidate has each of these. Idle objects are added as they are fetched.

    Attributes:
        values: By property, then by node.
        positions: By node. A query with sites has candidates without one.
        passing: The nodes that pass each comparison of `at_least`.
        not_together: The nodes of each list of that option, be they candidates or not.
        sites: Those of the query.
    """

    values: defaultdict[str, dict[int, Any]] = field(default_factory=lambda: defaultdict(dict))
    positions: dict[int, Position] = field(default_factory=dict)
    passing: defaultdict[str, set[int]] = field(default_factory=lambda: defaultdict(set))
    not_together: Sequence[Sequence[int]] = ()
    sites: Sequence[Site] = ()
    axes: Axes | None = None
    _integers: dict[tuple[str, int], tuple[Mapping[int, int], int]] = field(default_factory=dict)

    def integers(self, key: str) -> tuple[Mapping[int, int], int]:
        """A numeric property as exact integers by node, and how many decimal places they hold."""
        stored = self.values[key]
        if (key, len(stored)) not in self._integers:
            scaled, places = as_integers(stored.values())
            by_node = {node: scaled[value] for node, value in stored.items()}
            self._integers[key, len(stored)] = by_node, places
        return self._integers[key, len(stored)]
