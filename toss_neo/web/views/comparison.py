"""A plan's main figures, alone and beside those of an earlier plan."""

from dataclasses import replace
from math import isclose
from typing import NamedTuple

from pydantic import BaseModel

from toss_neo import Result
from toss_neo.report import words
from toss_neo.report.drawing import Mark, leavers_of, marks_of

_SHARES = ("watched", "served")


class Figure(NamedTuple):
    """A number, and how it is written."""

    value: float
    text: str


class Comparison(BaseModel):
    """Each of the `rows` has a figure's name, its earlier value, its value now, and the change."""

    leaves: list[Mark]
    joins: list[str]
    rows: list[tuple[str, str, str, str]]
    weak_points: list[str]


def figures(result: Result) -> dict[str, Figure]:
    """What a planner chooses by: the coverage, the costs and the weak points."""
    found, query = {}, result.query
    if result.coverage and query.is_about_coverage:
        share = result.coverage.share
        found["watched" if query.has_sites else "served"] = Figure(share, words.percent(share))
    found["members"] = _counted(len(result.members))
    for key, text in words.sums(result).items():
        found[f"total {key}"] = Figure(result.property_totals[key], text)
    if result.weak_points is not None:
        found["weak points"] = _counted(len(_weak(result)))
    return found | {"objective": Figure(result.objective or 0, words.figure(result.objective))}


def compare(result: Result, earlier: Result | None) -> Comparison | None:
    """Of the plan that a result follows, it may be that only the members are known."""
    if not result.members or not (earlier or result.leavers or result.joiners):
        return None
    ranges = {mark.id: mark.range for mark in marks_of(earlier)[0]} if earlier else {}
    return Comparison(
        leaves=[replace(mark, range=ranges.get(mark.id)) for mark in leavers_of(result)],
        joins=[str(member.id) for member in result.joiners.values()],
        rows=_rows(figures(earlier), figures(result)) if earlier else [],
        weak_points=_weak_changes(earlier, result) if earlier else [],
    )


def _rows(before: dict[str, Figure], now: dict[str, Figure]) -> list[tuple[str, str, str, str]]:
    rows = []
    for name in now | before:
        old, new = before.get(name), now.get(name)
        change = _change(name, old.value, new.value) if old and new else ""
        rows.append((name, old.text if old else "-", new.text if new else "-", change))
    return rows


def _change(name: str, old: float, new: float) -> str:
    if isclose(old, new):
        return "same"
    if name in _SHARES:  # It must agree with the two percentages beside it.
        return f"{round(100 * new, 1) - round(100 * old, 1):+.1f} points"
    return f"{new - old:+,.6g}"


def _weak_changes(earlier: Result, result: Result) -> list[str]:
    if earlier.weak_points is None or result.weak_points is None:
        return []
    old, new = _weak(earlier), _weak(result)
    changes = {"Newly a weak point": new - old, "No longer a weak point": old - new}
    return [f"{what}: {', '.join(sorted(ids))}." for what, ids in changes.items() if ids]


def _weak(result: Result) -> set[str]:
    return {str(point.id) for point in result.weak_points or ()}


def _counted(count: int) -> Figure:
    return Figure(count, str(count))
