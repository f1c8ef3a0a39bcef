"""Saved groups: list, check and repair them and, with `--allow-save`, save and delete them."""

from dataclasses import replace
from functools import partial
from typing import Annotated, Any

from fastapi import APIRouter, Body, Depends, Request
from pydantic import BaseModel
from starlette.exceptions import HTTPException

from toss_neo import InputError
from toss_neo.query.request import Settings
from toss_neo.report import words
from toss_neo.results.saved_group import repair_lines
from toss_neo.web import snippets
from toss_neo.web.context import Context, Server
from toss_neo.web.form import Form, keywords_in
from toss_neo.web.searches import Watch
from toss_neo.web.streams import Lines, streamed
from toss_neo.web.views.answer import AnswerView, ProgressView, answer_view

router = APIRouter(prefix="/groups", tags=["For the page"])
Text = Annotated[str, Body()]
Today = Annotated[Form, Body(description="Of its options, only `down` and `time_limit` count.")]


class Saved(BaseModel):
    """A saved group, as it was saved."""

    name: str
    objective: str
    members: list[str]


async def _may_write(server: Server) -> None:
    if not server.serving.allow_save:
        raise HTTPException(403, "This server only reads. Start it with --allow-save to save.")


@router.get("")
def saved_groups(server: Server) -> list[Saved]:
    """The saved groups, by name."""
    return [
        Saved(
            name=str(row["name"]),
            objective=words.figure(row["objective"]) if isinstance(row["objective"], float) else "",
            members=list(map(str, row["members"])) if isinstance(row["members"], list) else [],
        )
        for row in server.graph.saved_groups().to_dict("records")
    ]


@router.post("/check", response_class=Lines, response_model=AnswerView)
async def check(
    name: Text, form: Today, asking: Request, server: Server, shown: Annotated[bool, Body()] = False
) -> Lines:
    """A saved group as it is today, with the rules that it breaks. One to be `shown` gets a key."""
    given = _picked(form, "down")

    def search(_: Watch) -> AnswerView:
        checked = server.graph.check_group(name, **keywords_in(given))
        if checked.result is None:
            raise InputError(f"The group {name!r} is broken: {checked.breaches[0].reason}")
        view = answer_view(
            checked.result,
            {},
            partial(server.form_of, asked={}),
            server.graph.check_group(name).result if shown and given else None,
            key=server.shown.keep(checked.result) if shown else None,
            **_snippets(server, "check", name, given),
        )
        if not checked.valid:
            view.headline, view.detail = "Broken.", "It no longer meets its query."
            view.changes = words.breaches(checked.breaches)
        return view

    return await streamed(server.searches.run(asking, search))


@router.post("/repair", response_class=Lines, response_model=ProgressView | AnswerView)
async def repair(name: Text, form: Today, asking: Request, server: Server) -> Lines:
    """The valid group that keeps the most members of a saved one. Nothing is saved."""
    given = _picked(form, "down", "time_limit")
    keywords, cut = server.capped(keywords_in(given))
    settings = Settings.read(keywords_in(_picked(form, "time_limit"))).in_use()

    def search(watch: Watch) -> AnswerView:
        repaired = server.graph.repair_group(name, **keywords, watch=watch)
        result = repaired.result
        return answer_view(
            replace(result, warnings=(*result.warnings, *cut)),
            settings,
            partial(server.form_of, asked={}),
            server.graph.check_group(name).result,
            changes=repair_lines(repaired) if result.members else [],
            key=server.shown.keep(repaired),
            **_snippets(server, "repair", name, given),
        )

    return await streamed(server.searches.run(asking, search))


@router.post("", status_code=204, dependencies=[Depends(_may_write)])
def save(name: Text, key: Text, server: Server) -> None:
    """Save the group of the answer that has this `key`. It needs `--allow-save`."""
    server.graph.save_group(name, server.shown.result(key))


@router.delete("", status_code=204, dependencies=[Depends(_may_write)])
def delete(name: str, server: Server) -> None:
    """Delete a saved group, and none of its members. It needs `--allow-save`."""
    server.graph.delete_group(name)


def _picked(form: Form, *names: str) -> Form:
    return {name: form[name] for name in names if form.get(name)}


def _snippets(server: Context, action: str, name: str, form: Form) -> dict[str, Any]:
    return {
        "command": snippets.command_line(f"groups {action}", [name], form, server.connection),
        "python": snippets.python(f"{action}_group", name, keywords_in(form), server.connection),
    }
