"""The three validated tables, in which every way of importing ends."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd


@dataclass(frozen=True, eq=False)
class Tables:
    """A whole graph that has passed validation. The readers in this package build it.

    Attributes:
        objects: `id` (text, unique), then a column for each property. A missing value is an
            absent property.
        social: `source` and `target`. Each undirected edge stands once, and there are no loops.
        accuracy: `object`, `task` and `accuracy`, a weight in (0, 1]. Each pair stands once.
        notes: How many rows were dropped or folded, by cause.

    `source`, `target` and `object` are categorical over `objects.id`, so a code is a row number
    in `objects`. The categories of `task` are all the tasks, those with no edge too.
    """

    objects: pd.DataFrame
    social: pd.DataFrame
    accuracy: pd.DataFrame
    notes: Mapping[str, int] = field(default_factory=dict)

    @property
    def tasks(self) -> "pd.Index[str]":
        """The id of every task."""
        return self.accuracy["task"].cat.categories

    def counts(self) -> dict[str, int]:
        """The sizes that `toss info` reports once these tables are imported."""
        return {
            "objects": len(self.objects),
            "tasks": len(self.tasks),
            "social_edges": len(self.social),
            "accuracy_edges": len(self.accuracy),
        }
