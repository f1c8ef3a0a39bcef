"""A result as a report to print, with no script and nothing to fetch.

The templates escape every value. They use no `style` attributes, which the served page forbids.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import jinja2

from toss_neo.report import towns, words
from toss_neo.report.drawing import Mark, axes_of, labels_of, leavers_of, marks_of
from toss_neo.report.map import maps_of, value_levels
from toss_neo.report.members import Column, member_columns
from toss_neo.results.answer import Answer
from toss_neo.text.units import is_currency


class _Row(NamedTuple):
    """Where an object is, and what it is linked to."""

    mark: Mark
    position: str
    town: str
    links: str
    to_gateway: str


def page(result: Answer, title: str = "", changes: Sequence[tuple[str, str]] = ()) -> str:
    """A whole document. `changes` are lines to stand under those who leave and join."""
    return _render("page.html", result, title, changes)


def fragment(result: Answer) -> str:
    """One element, for a notebook. Its styles reach nothing outside it."""
    return _render("result.html", result, "", ())


def _render(name: str, result: Answer, title: str, changes: Sequence[tuple[str, str]]) -> str:
    axes = axes_of(result)
    return (
        _templates()
        .get_template(name)
        .render(
            result=result,
            title=title,
            changes=changes,
            facts=_facts(result),
            maps=maps_of(result),
            levels=value_levels(result),
            geographic=bool(axes and axes.geographic),
            rows=_rows(result),
            labels=labels_of(result),
            joiners=list(map(str, result.joiners)),
            columns=_columns(result) if result.members else [],
        )
    )


def _facts(result: Answer) -> list[tuple[str, str]]:
    """The few figures that a plan is judged by, each with what it is."""
    facts = [(str(count := len(result.members)), f"member{'s' * (count != 1)}")]
    for key, total in words.sums(result).items():
        unit = result.units.get(key, "")
        is_sign = is_currency(unit) and not unit[-1].isalpha()
        facts.append((f"{unit}{total}" if is_sign else f"{total} {unit}", f"total {key}"))
    if result.coverage and result.query.is_about_coverage:
        served = "watched" if result.query.has_sites else "served"
        facts.append((words.percent(result.coverage.share), served))
    if result.weak_points is not None:
        count = len({point.id for point in result.weak_points})
        facts.append((str(count), f"weak point{'s' * (count != 1)}"))
    return facts


def _rows(result: Answer) -> list[_Row]:
    """The members by number, then the relays, the gateways and those who leave."""
    marks, links = marks_of(result)
    geographic = bool((axes := axes_of(result)) and axes.geographic)
    marks += leavers_of(result)
    order = sorted(range(len(result.members)), key=lambda at: int(marks[at].label))
    order += range(len(order), len(marks))
    rank, neighbours = {at: rank for rank, at in enumerate(order)}, [list[int]() for _ in marks]
    for one, other in links:
        neighbours[one].append(other)
        neighbours[other].append(one)
    labels = labels_of(result)
    ways = {
        labels[str(start.id)]: " → ".join(labels[str(one.id)] for one in rest) or "is one"
        for start, *rest in result.reach_routes
    }
    return [
        _Row(
            mark,
            ", ".join(
                f"{round(one, 6) if geographic else one:.12g}" for one in mark.position or ()
            ),
            towns.whereabouts(mark.position) if mark.position and geographic else "",
            ", ".join(marks[other].label for other in sorted(neighbours[at], key=rank.__getitem__)),
            ways.get(mark.label, ""),
        )
        for at in order
        for mark in [marks[at]]
    ]


def _columns(result: Answer) -> list[Column]:
    """Those of the terminal, with units, and with the share that each member alone watches."""
    columns = []
    for column in member_columns(result):
        if column.kind == "property" and (unit := result.units.get(column.title)):
            column = replace(column, title=f"{column.title} ({unit})")
        elif column.kind == "distance":
            column = replace(column, title=f"{column.title} from the centre")
        columns += [column] * (column.kind != "name")
    if (coverage := result.coverage) and coverage.sites:
        shares = [words.percent(coverage.losses[one.id].share) for one in result.members]
        columns.append(Column("watched by it alone", "alpha", shares))
    return columns


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("toss_neo.report", "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals |= {"words": words, "credit": towns.CREDIT}
    return templates
