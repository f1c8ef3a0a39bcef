"""Read what is typed into the form, so that the page has to parse nothing."""

from typing import Annotated

from fastapi import APIRouter, Body

from toss_neo.web import entries
from toss_neo.web.context import Server

router = APIRouter(tags=["For the page"])
Text = Annotated[str, Body()]


@router.post("/enter")
def enter(option: Text, texts: Annotated[list[str], Body()], text: Text, server: Server) -> list[str]:
    """The `texts` of an option after one more is typed. A new limit replaces the old one."""

    def numeric() -> list[str]:
        rows = server.graph.properties().to_numpy().tolist()
        return [name for of, name, is_numeric, _ in rows if of == "objects" and is_numeric]

    return entries.entered(option, texts, text, numeric)
