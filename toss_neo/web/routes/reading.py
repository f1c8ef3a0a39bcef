"""Read what is typed into the form, so that the page has to parse nothing."""

from typing import Annotated

from fastapi import APIRouter, Body, Request
from pydantic import BaseModel
from starlette.concurrency import run_in_threadpool

from toss_neo.web import entries
from toss_neo.web.context import Server
from toss_neo.web.form import Form
from toss_neo.web.views.shapes import Shapes, shapes_of

router = APIRouter(tags=["For the page"])
Text = Annotated[str, Body()]


class Kept(BaseModel):
    """The `text` that stands for a file in the option `sites`."""

    text: str


@router.post("/enter")
def enter(
    option: Text, texts: Annotated[list[str], Body()], text: Text, server: Server
) -> list[str]:
    """The `texts` of an option after one more is typed. A new limit replaces the old one."""

    def numeric() -> list[str]:
        rows = server.graph.properties().to_numpy().tolist()
        return [name for of, name, is_numeric, _ in rows if of == "objects" and is_numeric]

    return entries.entered(option, texts, text, numeric)


@router.post("/sites")
async def keep_sites(name: str, sending: Request, server: Server) -> Kept:
    """Read the body as `--sites` reads a file of this name, and hold it in memory."""
    return Kept(text=await run_in_threadpool(server.files.keep, name, await sending.body()))


@router.post("/shapes")
def shapes(form: Annotated[Form, Body(embed=True)], server: Server) -> Shapes:
    """The circles, the polygons and the sites of a form."""
    return shapes_of(form, server.files)
