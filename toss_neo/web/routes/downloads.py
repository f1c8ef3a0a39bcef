"""An answer that the page shows, as the files that `toss find` writes."""

from fastapi import APIRouter
from pydantic import BaseModel

from toss_neo.report.json import dumps
from toss_neo.web.context import Server

router = APIRouter(tags=["For the page"])


class File(BaseModel):
    """What a file holds."""

    text: str


@router.get("/report")
def report(key: str, server: Server) -> File:
    """What `--html` writes for the answer that has this `key`."""
    return File(text=server.shown.get(key).to_html())


@router.get("/geojson")
def geojson(key: str, server: Server) -> File:
    """What `--format geojson` prints for the answer that has this `key`."""
    return File(text=dumps(server.shown.result(key).to_geojson()) + "\n")
