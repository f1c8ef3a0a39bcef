"""Change the graph in place to what new rows say. Every step can be repeated with no effect."""

import json
import warnings
from collections.abc import Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.errors import TossWarning
from toss_neo.importers.social.columns import mirrors
from toss_neo.importers.tables import ENDS, REVERSE, RULE, Tables, pair_keys, relationships
from toss_neo.progress import progress
from toss_neo.store.session.database import Row
from toss_neo.store.session.stored_format import read_layout
from toss_neo.store.writing.batches import NODES, edge_batches, link_batches, node_batches
from toss_neo.store.writing.doubts import doubting, warn_of_renames
from toss_neo.store.writing.merged_links import Relinking, relink
from toss_neo.store.writing.summary import Summary, no_changes, tally
from toss_neo.store.writing.writer import Step, Writer

ATOMIC_ROWS = 50_000

_PART = {
    "merge_objects": "objects",
    "merge_tasks": "tasks",
    "merge_social": "social_edges",
    "remove_rule_links": "social_edges",
    "merge_accuracy": "accuracy_edges",
    "remove_accuracy": "accuracy_edges",
}


def merge_tables(writer: Writer, tables: Tables) -> Summary:
    """Create what is new, overwrite what `tables` gives, and remove what it gives as zero."""
    with doubting(tables):
        warn_of_renames(writer.database, tables)
        plan, summary = relink(writer.database, tables), no_changes()
        kinds = _kinds(read_layout(writer.database).kinds, tables.kinds)
    announce: list[Step] = [
        ("record_kinds", {"kinds": json.dumps(kinds)}),
        ("point_record", {"staged": False}),
    ]

    def run(steps: list[Step], *after: Step) -> None:
        for (name, _), row in zip(steps, writer.run_together([*steps, *after]), strict=False):
            tally(summary, _PART[name], row)

    removals = (tables.edits.zeros, tables.edits.unlinked, plan.stale)
    rows = sum(tables.counts().values()) + len(plan.made)
    rows += sum(len(frame) for frame in removals if frame is not None)
    if rows <= ATOMIC_ROWS:
        run(list(merge_steps(tables, plan)), *announce)
        return summary
    warnings.warn(
        f"A merge of more than {ATOMIC_ROWS:,} rows is not atomic: queries see it arrive in parts. "
        "If it is cut short, run it again to complete it.",
        TossWarning,
        stacklevel=2,
    )
    with progress("Merging", rows) as advance:
        for step in merge_steps(tables, plan):
            run([step])
            advance(len(next(iter(step[1].values()))))
    writer.run_together(announce)
    return summary


def _kinds(stored: Mapping[str, Any], new: Mapping[str, Any]) -> dict[str, Any]:
    for name in sorted(stored.keys() & new.keys()):
        if stored[name] != new[name] and not str(new[name]).startswith(("date", "time")):
            warnings.warn(
                f"The graph holds {name!r} as {stored[name]}, and the new rows give it as "
                f"{new[name]}. Nothing is converted, so merge all of it again in one unit.",
                TossWarning,
                stacklevel=2,
            )
    return {**stored, **new}


def merge_steps(tables: Tables, plan: Relinking) -> Iterator[Step]:
    """Nodes come first, so that every edge finds its ends."""
    for rows in node_batches(plan.objects):
        yield "merge_objects", {"rows": rows}
    for rows in node_batches(pd.DataFrame({"id": tables.tasks})):
        yield "merge_tasks", {"rows": rows}
    for batch in edge_batches(
        **{f"{name}s": column.to_numpy() for name, column in plan.stale.items()}
    ):
        yield "remove_rule_links", batch
    for pairs in (_listed_pairs(tables), _made_pairs(plan)):
        while rows := list(islice(pairs, NODES)):
            yield "merge_social", {"pairs": rows}
    accuracy, zeros = tables.accuracy, tables.edits.zeros
    for batch in edge_batches(
        objects=_ids(accuracy["object"]),
        tasks=_ids(accuracy["task"]),
        weights=accuracy["accuracy"].to_numpy(np.float64),
    ):
        yield "merge_accuracy", batch
    if zeros is not None:
        for batch in edge_batches(objects=_ids(zeros["object"]), tasks=_ids(zeros["task"])):
            yield "remove_accuracy", batch


def _listed_pairs(tables: Tables) -> Iterator[Row]:
    """Each pair that the rows name, with the links that it is to have."""
    links, edits = relationships(tables), tables.edits
    if edits.unlinked is not None:
        for source, target in zip(*(_ids(edits.unlinked[end]) for end in ENDS), strict=True):
            yield {"source": source, "target": target, "ifAbsent": False, "links": []}
    if edits.rule and RULE in links:
        links = links.loc[links[RULE].isna()].drop(columns=RULE)
    blank: set[frozenset[str]] = set()
    if edits.blank is not None:
        blank = set(map(frozenset, zip(*(_ids(edits.blank[end]) for end in ENDS), strict=True)))
    links = links.take(pair_keys(links).argsort(kind="stable"))
    sided = mirrors(links.columns)

    pair: Row = {}
    for batch in link_batches(links, links["source"].cat.categories.to_numpy(object)):
        given = batch.get("properties") or [{}] * len(batch["sources"])
        for source, target, properties in zip(
            batch["sources"], batch["targets"], given, strict=True
        ):
            is_blank = frozenset((source, target)) in blank
            if is_blank and not properties:
                continue
            if {source, target} != {pair.get("source"), pair.get("target")}:
                yield from filter(None, [pair])
                pair = {
                    "source": source,
                    "target": target,
                    "ifAbsent": edits.has_columns,
                    "links": [],
                }
            # A blank quality, or a row of nothing but blanks, says only that the pair is linked.
            pair["ifAbsent"] &= is_blank or not properties
            directed = any(name.startswith(REVERSE) or name in sided for name in properties)
            turned = source != pair["source"]
            pair["links"].append({"properties": properties, "turned": turned, "directed": directed})
    yield from filter(None, [pair])


def _made_pairs(plan: Relinking) -> Iterator[Row]:
    for source, target, rule in plan.made.itertuples(index=False):
        link = {"properties": {RULE: rule}, "turned": False, "directed": False}
        yield {"source": source, "target": target, "ifAbsent": True, "links": [link]}


def _ids(column: "pd.Series[Any]") -> "np.ndarray[Any, Any]":
    """The text of a categorical column, with one string for each id rather than for each row."""
    return column.cat.categories.to_numpy(object)[column.cat.codes.to_numpy()]
