"""The table of a group's members, as text. The terminal and both pages show this one table."""

from dataclasses import dataclass
from typing import Any, Literal

from toss_neo.report.json import plain
from toss_neo.report.rows import shown_properties
from toss_neo.report.words import figure, percent, sums
from toss_neo.results.answer import Answer

_LONG_FRACTION = 8
_MOST_TASKS = 12  # More columns than this fit no screen. CSV and JSON have them all.


@dataclass(frozen=True)
class Column:
    """A cell for each member, and what stands under them."""

    title: str
    kind: Literal["id", "name", "task", "alpha", "property", "distance"]
    cells: list[str]
    total: str = ""
    numeric: bool = True


def member_columns(result: Answer) -> list[Column]:
    """Ids, names if any, each task's accuracy, alpha or gain, and what else the query names."""
    members = result.members
    columns = [Column("id", "id", [str(one.id) for one in members], "total", numeric=False)]
    if any(one.name for one in members):
        columns.append(Column("name", "name", [one.name or "" for one in members], numeric=False))
    for task in result.query.tasks if len(result.query.tasks) <= _MOST_TASKS else ():
        cells = [figure(one.accuracy.get(task)) or "-" for one in members]
        columns.append(Column(task, "task", cells, _achieved(result, task)))
    if result.query.has_sites or result.query.scored_by != "sum":
        columns.append(Column("gain", "alpha", [figure(one.gain) for one in members]))
    else:
        alphas = [figure(one.alpha) for one in members]
        columns.append(Column("alpha", "alpha", alphas, figure(result.objective)))
    for key in shown_properties(result):
        values = [one.properties.get(key) for one in members]
        numeric = all(value is None or type(value) in (int, float) for value in values)
        cells, summed = list(map(stored_text, values)), sums(result).get(key, "")
        columns.append(Column(key, "property", cells, summed, numeric))
    if result.query.near:
        cells = [figure(float(f"{one.distance or 0:.3g}")) for one in members]
        columns.append(Column(result.distance_unit or "distance", "distance", cells))
    return columns


def _achieved(result: Answer, task: str) -> str:
    """The share of the sites that are watched for a task or, with no sites, the task's value."""
    coverage = result.coverage
    if not (total := result.totals[task]):
        return "unserved"
    if coverage and coverage.sites:
        return percent(coverage.share_of(task))
    if coverage and result.query.scored_by != "sum":
        total = next(one.value for one in coverage.demands if one.task == task)
    return figure(total)


def stored_text(value: Any) -> str:
    """A property's value. A number keeps all its digits, unless it has a long fraction."""
    if isinstance(value, list):
        return ", ".join(map(stored_text, value))
    if isinstance(value, dict):  # A point.
        return ", ".join(f"{axis} {stored_text(part)}" for axis, part in value.items())
    if isinstance(value, float):
        text = f"{value:.15g}"
        long = "e" not in text and len(text.partition(".")[2].lstrip("0")) > _LONG_FRACTION
        return f"{value:.{max(6, text.index('.'))}g}" if long else text
    if isinstance(value, bool):
        return str(value).lower()
    return "-" if value is None else str(plain(value))
