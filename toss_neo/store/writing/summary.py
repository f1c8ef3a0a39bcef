"""How many objects, tasks and edges a write added, changed and removed."""

from collections.abc import Mapping

Summary = dict[str, dict[str, int]]

_PARTS = ("objects", "tasks", "social_edges", "accuracy_edges")


def no_changes() -> Summary:
    """A summary of zeros."""
    return {change: dict.fromkeys(_PARTS, 0) for change in ("added", "changed", "removed")}


def tally(summary: Summary, part: str, row: Mapping[str, int]) -> None:
    """Add what one statement reports about one part of the graph."""
    for change, counts in summary.items():
        counts[part] += row.get(change, 0)
