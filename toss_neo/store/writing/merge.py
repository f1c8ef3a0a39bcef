"""Change the graph in place to what new rows say. Every step can be repeated with no effect."""

import json
import warnings
from collections.abc import Mapping
from typing import Any

from toss_neo.errors import TossWarning
from toss_neo.importers.tables import Tables
from toss_neo.progress import progress
from toss_neo.store.session.stored_format import read_layout
from toss_neo.store.writing.merge_steps import merge_steps
from toss_neo.store.writing.merged_links import relink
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
