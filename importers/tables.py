"""The three validated tables, in which every way of importing ends."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from toss_neo.importers.link_rules import ByPosition, Sharing
from toss_neo.importers.report import Report

ENDS = ["source", "target"]
# The properties that an import adds to links.
REVERSE = "toss_reverse_"
ONE_WAY = "toss_one_way"
RULE = "toss_rule"


@dataclass(frozen=True, eq=False)
class Edits:
    """What the rows said besides their edges. It matters only when they are merged into a graph.

    Attributes:
        zeros: The `object` and `task` of each accuracy of zero.
        unlinked: The `source` and `target` of each pair that was named but got no link.
        blank: The pairs that are linked although every quality given for them is blank.
        has_columns: Whether the social table had more than two columns, even if blank ones.
        rule: The rule that made links, which is to reach the stored objects too.
        memberships: Whether a `Sharing` rule read memberships, which add to the stored ones.
        on_globe: Whether a rule by position read `latitude` and `longitude`, not `x` and `y`.
        keep_zero: Whether 0,0 is a real position.
        strict: Whether a doubt that the stored graph raises is an error.
    """

    zeros: pd.DataFrame | None = None
    unlinked: pd.DataFrame | None = None
    blank: pd.DataFrame | None = None
    has_columns: bool = False
    rule: ByPosition | Sharing | None = None
    memberships: bool = False
    on_globe: bool = False
    keep_zero: bool = False
    strict: bool = False


@dataclass(frozen=True, eq=False)
class Tables:
    """A whole graph that has passed validation. The readers in this package build it.

    Attributes:
        objects: `id` (text, unique), then a column for each property. A missing value is an
            absent property.
        social: `source` and `target`. Each linked pair stands once, and there are no loops.
        accuracy: `object`, `task` and `accuracy`, a weight in (0, 1]. Each pair stands once.
        notes: How many rows were dropped or folded, by cause.
        kinds: How a property was written, such as money or a percentage, by its name. Each
            value is plain JSON.
        report: How the data was read, for tables that came from a reader.
        links: `source`, `target` and a column for each property, with a row for each of a
            pair's parallel links. None where no link has a property.
        groups: The saved groups of an exported graph.
        edits: What a merge is to remove, and the rule that it is to apply.

    `source`, `target` and `object` are categorical over `objects.id`, so a code is a row number
    in `objects`. The categories of `task` are all the tasks, those with no edge too.
    """

    objects: pd.DataFrame
    social: pd.DataFrame
    accuracy: pd.DataFrame
    notes: Mapping[str, int] = field(default_factory=dict)
    kinds: Mapping[str, Any] = field(default_factory=dict)
    report: Report = field(default_factory=Report)
    links: pd.DataFrame | None = None
    groups: Sequence[Mapping[str, Any]] = ()
    edits: Edits = Edits()

    @classmethod
    def from_codes(
        cls,
        objects: pd.DataFrame,
        tasks: "pd.Index[str]",
        social: tuple[NDArray[Any], NDArray[Any]],
        accuracy: tuple[NDArray[Any], NDArray[Any], NDArray[Any]],
        notes: Mapping[str, int],
    ) -> Self:
        """Assemble edges that are already valid, given as positions in `objects` and `tasks`.

        An accuracy of zero is no edge, and is set aside for a merge.
        """
        ids = pd.CategoricalDtype(pd.Index(objects["id"]).rename(None))
        source, target, owner = (
            pd.Categorical.from_codes(codes, dtype=ids) for codes in (*social, accuracy[0])
        )
        task = pd.Categorical.from_codes(accuracy[1], tasks)
        edges = pd.DataFrame({"object": owner, "task": task, "accuracy": accuracy[2]}, copy=False)
        edits = Edits()
        if (zero := accuracy[2] == 0).any():
            edits = Edits(zeros=edges.loc[zero, ["object", "task"]])
            edges = edges.loc[~zero].reset_index(drop=True)
        pairs = pd.DataFrame({"source": source, "target": target}, copy=False)
        return cls(objects, pairs, edges, dict(notes), edits=edits)

    @property
    def tasks(self) -> "pd.Index[str]":
        """The id of every task."""
        return self.accuracy["task"].cat.categories

    @cached_property
    def _relationships(self) -> pd.DataFrame:
        """A row for each relationship to store. `social` decides which pairs are linked."""
        if self.links is None:
            return self.social[ENDS]
        pairs, described = pair_keys(self.social), pair_keys(self.links)
        linked, plain = pd.Index(described).isin(pairs), ~pd.Index(pairs).isin(described)
        if linked.all() and not plain.any():
            return self.links
        return pd.concat([self.links.loc[linked], self.social.loc[plain, ENDS]], ignore_index=True)

    def counts(self) -> dict[str, int]:
        """The sizes that `toss info` reports once these tables are imported."""
        return {
            "objects": len(self.objects),
            "tasks": len(self.tasks),
            "social_edges": len(self._relationships),
            "accuracy_edges": len(self.accuracy),
        }


def relationships(tables: Tables) -> pd.DataFrame:
    """The `source`, `target` and properties of each `SOCIAL` relationship that tables stand for."""
    return tables._relationships


def pair_keys(pairs: pd.DataFrame) -> NDArray[np.int64]:
    """One integer for each row's `source` and `target`, the same in either order."""
    source, target = (pairs[end].cat.codes.to_numpy(np.int64) for end in ENDS)
    keys: NDArray[np.int64] = np.minimum(source, target) << 32 | np.maximum(source, target)
    return keys
