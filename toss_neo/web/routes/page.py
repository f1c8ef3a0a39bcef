"""The page's searches. Each streams its progress, and ends when the page asks something newer."""

from dataclasses import replace
from time import monotonic
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Body, Request
from pydantic import BaseModel

from toss_neo import InputError, Progress, Sweep
from toss_neo.query import request
from toss_neo.report.words import amount, figure
from toss_neo.results.answer import Status
from toss_neo.results.sweep import parse_range, varied
from toss_neo.web import snippets
from toss_neo.web.context import Server
from toss_neo.web.form import Form, form_of, keywords_in
from toss_neo.web.options import MAX_SWEEP_VALUES
from toss_neo.web.searches import Watch
from toss_neo.web.streams import Lines, streamed
from toss_neo.web.views.answer import AnswerView, ProgressView, answer_view

router = APIRouter(tags=["For the page"])
Asked = Annotated[Form, Body(embed=True, description="For each option, the texts of its flag.")]


class SweepRow(BaseModel):
    """One value, its answer, and the question that has this value."""

    value: float
    status: Status
    objective: float | None
    upper_bound: float | None
    gain: str
    cost: str
    form: Form


class SweepView(BaseModel):
    """The best objective at each value of one parameter."""

    status: Literal["swept"] = "swept"
    parameter: str
    rows: list[SweepRow]
    warnings: list[str]


@router.post("/plan", response_class=Lines, response_model=ProgressView | AnswerView)
async def plan(form: Asked, asking: Request, server: Server) -> Lines:
    """Answer the page's question."""
    given = keywords_in(form)
    checked = request.Request.read(given)
    keywords, cut = server.capped(given)
    used = checked.in_use()
    tasks = used.pop("tasks", ())

    def search(watch: Watch) -> AnswerView:
        result = server.graph.find(**keywords, watch=watch)
        return answer_view(
            replace(result, warnings=(*result.warnings, *cut)),
            vars(checked.settings),
            command=snippets.command_line("find", tasks, form_of(checked), server.connection),
            python=snippets.python("find", tasks, used, server.connection),
            key=server.shown.keep(result) if server.serving.allow_save else None,
        )

    return await streamed(server.searches.run(asking, search))


@router.post("/sweep", response_class=Lines, response_model=ProgressView | SweepView)
async def sweep(
    form: Asked, vary: Annotated[str, Body(examples=["hops=1..4"])], asking: Request, server: Server
) -> Lines:
    """Answer the page's question for each of some values, as `toss sweep --vary` takes them."""
    parameter, values = parse_range(vary)
    if len(values) > MAX_SWEEP_VALUES:
        raise InputError(
            f"A sweep here takes at most {MAX_SWEEP_VALUES} values. Use a larger step, or "
            "`toss sweep`."
        )
    given = keywords_in(form)
    forms = [form_of(request.Request.read(given | varied(given, parameter, v))) for v in values]
    keywords, cut = server.capped(given | {"top": 1, "overlap": None, "explain": False})

    def search(watch: Watch) -> SweepView:
        deadline = monotonic() + server.serving.max_time_limit

        def watch_all(progress: Progress) -> bool:
            return watch(progress) or monotonic() > deadline

        swept = server.graph.sweep(vary=parameter, values=values, **keywords, watch=watch_all)
        return _sweep_view(swept, forms, cut)

    return await streamed(server.searches.run(asking, search))


def _sweep_view(swept: Sweep, forms: list[Form], cut: list[str]) -> SweepView:
    def row(found: dict[str, Any], form: Form) -> SweepRow:
        texts: dict[str, Any] = {"gain": figure(found["gain"]), "cost": amount(found.get("cost"))}
        return SweepRow(**found | texts, value=found[swept.parameter], form=form)

    warnings = [*cut, *(warning for result in swept.results for warning in result.warnings)]
    if swept.results[-1].stopped == "interrupted":
        warnings.append("The sweep was stopped at this server's --max-time-limit.")
    rows = list(map(row, swept.to_dicts(), forms))
    return SweepView(parameter=swept.parameter, rows=rows, warnings=list(dict.fromkeys(warnings)))
