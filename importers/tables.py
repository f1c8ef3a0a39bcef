"""The three validated tables, in which every way of importing ends."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import pandas as pd
from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Tables:
    """A whole graph that has passed validation. The readers in this package build it.

    Attributes:
        objects: `id` (text, unique), then a column for each property. A missing value is an
            absent property.
        social: `source` and `target`. Each undirected edge stands once, and there are no loops.
        accuracy: `object`, `task` and `accuracy`, a weight in (0, 1]. Each pair stands once.
        notes: How many rows were dropped or folded, by cause.
        kinds: How a property was written, such as money or a percentage, by its name. Each
            value is plain JSON.
        report: How the data was read, for tables that came from a reader.

    `source`, `target` and `object` are categorical over `objects.id`, so a code is a row number
    in `objects`. The categories of `task` are all the tasks, those with no edge too.
    """

    objects: pd.DataFrame
    social: pd.DataFrame
    accuracy: pd.DataFrame
    notes: Mapping[str, int] = field(default_factory=dict)
    kinds: Mapping[str, Any] = field(default_factory=dict)
    report: Any = None

    @classmethod
    def from_codes(
        cls,
        objects: pd.DataFrame,
        tasks: "pd.Index[str]",
        social: tuple[NDArray[Any], NDArray[Any]],
        accuracy: tuple[NDArray[Any], NDArray[Any], NDArray[Any]],
        notes: Mapping[str, int],
    ) -> Self:
        """Assemble edges that are already valid, given as positions in `objects` and `tasks`."""
        ids = pd.CategoricalDtype(pd.Index(objects["id"]).rename(None))
        source, target, owner = (
            pd.Categorical.from_codes(codes, dtype=ids) for codes in (*social, accuracy[0])
        )
        task = pd.Categorical.from_codes(accuracy[1], tasks)
        return cls(
            objects,
            pd.DataFrame({"source": source, "target": target}, copy=False),
            pd.DataFrame({"object": owner, "task": task, "accuracy": accuracy[2]}, copy=False),
            dict(notes),
        )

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
