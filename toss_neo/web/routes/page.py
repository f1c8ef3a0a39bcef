"""The page's searches. Each streams its progress, and ends when the page asks something newer."""

from dataclasses import replace
from functools import partial
from time import monotonic
from typing import Annotated

from fastapi import APIRouter, Body, Request
from starlette.concurrency import run_in_threadpool

from toss_neo import InputError, Progress, Result
from toss_neo.query import request
from toss_neo.report import words
from toss_neo.results.sweep import parse_range, varied
from toss_neo.web import snippets
from toss_neo.web.context import Context, Server
from toss_neo.web.form import Form
from toss_neo.web.options import MAX_SWEEP_VALUES
from toss_neo.web.searches import Watch
from toss_neo.web.streams import Lines, streamed
from toss_neo.web.views.answer import AnswerView, ProgressView, answer_view
from toss_neo.web.views.sweep import SweepView, sweep_view

router = APIRouter(tags=["For the page"])
Asked = Annotated[Form, Body(embed=True, description="For each option, the texts of its flag.")]
Beside = Annotated[str | None, Body(description="The key of an answer to compare with.")]


@router.post("/plan", response_class=Lines, response_model=ProgressView | AnswerView)
async def plan(form: Asked, asking: Request, server: Server, beside: Beside = None) -> Lines:
    """Answer the page's question."""
    given = await run_in_threadpool(server.keywords_in, form)
    checked = request.Request.read(given)
    keywords, said = server.capped(given)
    try:
        earlier = server.shown.result(beside) if beside else None
    except InputError:
        earlier = None
        said.append("The server no longer holds the plan that this was to be compared with.")

    def search(watch: Watch) -> AnswerView:
        result = server.graph.find(**keywords, watch=watch)
        result = replace(result, warnings=(*result.warnings, *said))
        return _view(server, result, earlier, checked, form)

    return await streamed(server.searches.run(asking, search))


@router.post("/alternative", response_class=Lines, response_model=ProgressView | AnswerView)
async def alternative(
    form: Asked,
    key: Annotated[str, Body()],
    place: Annotated[int, Body(ge=1)],
    asking: Request,
    server: Server,
) -> Lines:
    """An alternative of the answer that has this `key`, with its own routes and weak points."""
    best = server.shown.result(key)
    if place > len(best.alternatives):
        raise InputError(f"That answer has no alternative number {place}.")
    members = [member.id for member in best.alternatives[place - 1].members]
    only = {"include": members, "size": len(members), "min_size": None, "top": 1, "overlap": None}
    given = {**vars(best.query.without_matches()), **only, "explain": False}

    def search(watch: Watch) -> AnswerView:
        found = server.graph.find(**server.capped(given)[0], watch=watch)
        if not found.members:
            raise InputError("That group could not be confirmed on today's graph. Ask again.")
        # It is the best only of the groups that have just these members.
        result = replace(
            found, query=best.query, status="feasible", upper_bound=None, cost_bound=None
        )
        view = _view(server, result, best, request.Request.read(given), form)
        view.headline = f"Group {place + 1} of {len(best.alternatives) + 1}."
        view.detail = f"It is valid, and its objective is {words.figure(result.objective)}."
        return view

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
    given = await run_in_threadpool(server.keywords_in, form)
    requests = [request.Request.read(given | varied(given, parameter, one)) for one in values]
    keywords, cut = server.capped(given | {"top": 1, "overlap": None, "explain": False})

    def search(watch: Watch) -> SweepView:
        deadline = monotonic() + server.serving.max_time_limit

        def watch_all(progress: Progress) -> bool:
            return watch(progress) or monotonic() > deadline

        swept = server.graph.sweep(vary=parameter, values=values, **keywords, watch=watch_all)
        return sweep_view(swept, [server.form_of(one, form) for one in requests], cut)

    return await streamed(server.searches.run(asking, search))


def _view(
    server: Context, result: Result, earlier: Result | None, asked: request.Request, form: Form
) -> AnswerView:
    result = result.after(earlier) if earlier else result
    return answer_view(
        result,
        vars(asked.settings),
        partial(server.form_of, asked=form),
        earlier,
        key=server.shown.keep(result),
        **snippets.of_question(asked, form, server.connection),
    )
