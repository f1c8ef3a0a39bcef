"""Results as rows: for a data frame, and as CSV."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from toss_neo.report.json import dumps, plain
from toss_neo.results.answer import Alternative, Answer, Member
from toss_neo.text.spreadsheet import guard

if TYPE_CHECKING:
    import pandas as pd

_MEMBER = ("id", "name", "alpha")
_GROUP = ("group", "status", "objective")


def member_frame(result: Answer) -> "pd.DataFrame":
    """A row for each member. A task that it has no edge to is NaN."""
    import pandas as pd

    numbers = _with_tasks(_MEMBER, result.query.tasks)
    columns = _with_properties(numbers, result)
    frame = pd.DataFrame([_cells(result, member) for member in result.members], columns=columns)
    return frame.astype(dict.fromkeys(numbers[2:], float))


def result_to_csv(result: Answer) -> str:
    """A line for each member of each group. Group 1 is the best."""
    costs = ["cost"] * result.query.has_cost
    groups: list[Answer | Alternative] = [result, *result.alternatives]
    rows = (
        [place, result.status, group.objective, *_cells(result, member), *[group.cost] * len(costs)]
        for place, group in enumerate(groups, start=1)
        for member in group.members
    )
    columns = _with_properties(_with_tasks(_GROUP + _MEMBER, result.query.tasks), result)
    return to_csv(named_apart(columns, costs, "group"), ([_flat(c) for c in row] for row in rows))


def shown_properties(result: Answer) -> list[str]:
    """The properties that stand beside the members: those that the query names."""
    return [key for key in result.query.properties if key.lower() != "name"]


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
    return [
        *(member.id, member.name, member.alpha),
        *map(member.accuracy.get, result.query.tasks),
        *map(member.properties.get, shown_properties(result)),
        *[member.distance] * bool(result.query.near),
        *[member.gain] * result.query.is_about_coverage,
    ]


def _flat(cell: Any) -> Any:
    return dumps(cell) if isinstance(cell, list | dict) else plain(cell)


def _with_tasks(fixed: Sequence[str], tasks: Sequence[str]) -> list[str]:
    return named_apart(fixed, tasks, "task")


def _with_properties(before: Sequence[str], result: Answer) -> list[str]:
    columns = named_apart(before, shown_properties(result), "property")
    columns = named_apart(columns, ["distance"] * bool(result.query.near), "near")
    return named_apart(columns, ["gain"] * result.query.is_about_coverage, "member")


def named_apart(
    before: Sequence[str], names: Sequence[str], prefix: str, fold: Callable[[str], str] = str
) -> list[str]:
    """A column that is called like an earlier one gets a prefix, such as `task:`.

    Two names are alike if `fold` makes the same of them.
    """
    columns, wanted = {fold(name): name for name in before}, set(map(fold, names))
    for name in names:
        column = name
        while fold(column) in columns or (column != name and fold(column) in wanted):
            column = f"{prefix}:{column}"
        columns[fold(column)] = column
    return list(columns.values())
