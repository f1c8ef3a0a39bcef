"""Results as rows: for a data frame, and as CSV."""

import csv
import io
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from toss_neo.answer import Answer, Member
from toss_neo.text.spreadsheet import guard

if TYPE_CHECKING:
    import pandas as pd

_MEMBER = ("id", "name", "alpha")
_GROUP = ("group", "status", "objective")


def member_frame(result: Answer) -> "pd.DataFrame":
    """A row for each member. A task that it has no edge to is NaN."""
    import pandas as pd

    columns = _with_tasks(_MEMBER, result.query.tasks)
    frame = pd.DataFrame([_cells(result, member) for member in result.members], columns=columns)
    return frame.astype(dict.fromkeys(columns[2:], float))


def result_to_csv(result: Answer) -> str:
    """A line for each member of each group. Group 1 is the best."""
    groups = [(result.objective, result.members)]
    groups += [(other.objective, other.members) for other in result.alternatives]
    rows = (
        [place, result.status, objective, *_cells(result, member)]
        for place, (objective, members) in enumerate(groups, start=1)
        for member in members
    )
    return to_csv(_with_tasks(_GROUP + _MEMBER, result.query.tasks), rows)


def to_csv(header: Sequence[str], rows: Iterable[Iterable[Any]]) -> str:
    """CSV in which no text is a formula."""
    lines = []
    for row in (header, *rows):
        line = io.StringIO()
        # The writer quotes the characters of its line ending, so it keeps the default of both.
        csv.writer(line).writerow(guard(cell) if isinstance(cell, str) else cell for cell in row)
        lines.append(line.getvalue().removesuffix("\r\n") + "\n")
    return "".join(lines)


def _cells(result: Answer, member: Member) -> list[Any]:
    return [member.id, member.name, member.alpha, *map(member.accuracy.get, result.query.tasks)]


def _with_tasks(fixed: Sequence[str], tasks: Sequence[str]) -> list[str]:
    """A task that is called like a fixed column gets the prefix `task:`."""
    columns = list(fixed)
    for task in tasks:
        column = task
        while column in columns or (column != task and column in tasks):
            column = f"task:{column}"
        columns.append(column)
    return columns
