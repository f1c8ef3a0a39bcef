"""The page's searches. Each streams its progress, and ends when the page asks something newer."""

from dataclasses import replace
from functools import partial
from time import monotonic
from typing import Annotated

from fastapi import APIRouter, Body, Request
from starlette.concurrency import run_in_threadpool

from toss_neo import InputError, Progress
from toss_neo.query import request
from toss_neo.results.sweep import parse_range, varied
from toss_neo.web import snippets
from toss_neo.web.context import Server
from toss_neo.web.form import Form
from toss_neo.web.options import MAX_SWEEP_VALUES
from toss_neo.web.searches import Watch
from toss_neo.web.streams import Lines, streamed
from toss_neo.web.views.answer import AnswerView, ProgressView, answer_view
from toss_neo.web.views.sweep import SweepView, sweep_view

router = APIRouter(tags=["For the page"])
Asked = Annotated[Form, Body(embed=True, description="For each option, the texts of its flag.")]


@router.post("/plan", response_class=Lines, response_model=ProgressView | AnswerView)
async def plan(form: Asked, asking: Request, server: Server) -> Lines:
    """Answer the page's question."""
    given = await run_in_threadpool(server.keywords_in, form)
    checked = request.Request.read(given)
    keywords, cut = server.capped(given)

    def search(watch: Watch) -> AnswerView:
        result = server.graph.find(**keywords, watch=watch)
        return answer_view(
            replace(result, warnings=(*result.warnings, *cut)),
            vars(checked.settings),
            partial(server.form_of, asked=form),
            **snippets.of_question(checked, form, server.connection),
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
