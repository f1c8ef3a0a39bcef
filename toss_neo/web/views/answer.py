"""An answer, and a search that still runs."""

from collections.abc import Callable, Mapping
from typing import Any, Literal

from pydantic import BaseModel

from toss_neo import Alternative, Explanation, Result
from toss_neo.query.request import Request
from toss_neo.report import words
from toss_neo.report.drawing import Mark, labels_of, marks_of
from toss_neo.report.members import Column, member_columns
from toss_neo.report.rows import result_to_csv
from toss_neo.results.answer import Status
from toss_neo.web.form import Form
from toss_neo.web.views.comparison import Comparison, compare, figures
from toss_neo.web.views.coverage import CoverageView, coverage_view
from toss_neo.web.views.sweep import Offer, offers


class ProgressView(BaseModel):
    """A search that still runs. Its group has not been verified."""

    status: Literal["running"] = "running"
    sentence: str
    members: list[str]
    objective: float | None
    upper_bound: float


class Fix(BaseModel):
    """A change that gives a group, and the whole question with that change."""

    change: str
    members: str
    form: Form


class WhyNot(BaseModel):
    """Why there is no group."""

    heading: str
    clash: list[str]
    notes: list[str]
    remedy: str
    fixes: list[Fix]
    funnel: list[tuple[str, str]]


class Other(BaseModel):
    """A group among its alternatives."""

    objective: str
    cost: str
    members: list[str]


class AnswerView(BaseModel):
    """An answer, ready to show. `key` names it when it is to be saved, compared or printed."""

    status: Status
    headline: str
    detail: str
    question: str
    warnings: list[str]
    facts: list[tuple[str, str]]
    changes: list[tuple[str, str]] = []
    columns: list[Column]
    totals: list[tuple[str, float]]
    marks: list[Mark]
    lines: list[tuple[int, int]]
    coverage: CoverageView | None
    reaches: str
    weak_heading: str
    weak_points: list[tuple[str, str]]
    worth: Other
    alternatives: list[Other]
    comparison: Comparison | None
    why_not: WhyNot | None
    footer: str
    sweeps: list[Offer]
    form: Form
    command: str
    python: str
    csv: str
    key: str | None = None


def answer_view(
    result: Result,
    settings: Mapping[str, Any],
    form_of: Callable[[Request], Form],
    earlier: Result | None = None,
    **more: Any,
) -> AnswerView:
    """The view of a result that was searched for with `settings`, beside any `earlier` plan.

    `more` are its other fields.
    """
    query, found = result.query, bool(result.members)
    asked = {**settings, **vars(query.without_matches())}

    def form_with(change: Mapping[str, Any]) -> Form:
        return form_of(Request.read({**asked, **change}))

    headline, detail = words.verdict(result)
    marks, lines = marks_of(result)
    weak_heading, weak_points = words.weak_points(result, labels_of(result))
    notices = [*result.warnings, words.unserved(result), words.left_out(result)]
    footer = [words.shape(result) * found, words.effort(result) * bool(result.statistics)]
    return AnswerView(
        status=result.status,
        headline=headline,
        detail=f"{detail} {words.coverage(result)}".strip(),
        question=words.question(result),
        warnings=list(filter(None, notices)),
        facts=[(name, one.text) for name, one in figures(result).items()] if found else [],
        columns=member_columns(result) if found else [],
        totals=list(result.totals.items()) if found else [],
        marks=marks,
        lines=lines,
        coverage=coverage_view(result),
        reaches=words.reaches(result),
        weak_heading=weak_heading,
        weak_points=weak_points,
        worth=_worth(result),
        alternatives=list(map(_worth, result.alternatives)),
        comparison=compare(result, earlier),
        why_not=_why_not(result, result.explanation, form_with) if result.explanation else None,
        footer=" ".join(filter(None, footer)),
        sweeps=offers(query),
        form=form_with({}),
        csv=result_to_csv(result),
        **more,
    )


def _worth(group: Result | Alternative) -> Other:
    return Other(
        objective=words.figure(group.objective),
        cost=words.amount(group.cost),
        members=[str(member.id) for member in group.members],
    )


def _why_not(
    result: Result, explanation: Explanation, form_with: Callable[[Mapping[str, Any]], Form]
) -> WhyNot:
    heading, rules = words.clash(result.query, explanation)
    remedy, listed = words.remedies(explanation)
    changes = [one.change for one in explanation.suggestions]
    changes += [one.change for one in explanation.removals]
    return WhyNot(
        heading=heading,
        clash=list(rules),
        notes=[*explanation.notes, *words.nearest_changes(result, explanation)],
        remedy=remedy,
        fixes=[
            Fix(change=text, members=members, form=form_with(change))
            for (text, members), change in zip(listed, changes, strict=True)
        ],
        funnel=words.funnel(result.query, explanation),
    )
