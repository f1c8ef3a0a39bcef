"""The routes for other programs: ask a question, and count what the graph holds."""

import json
from typing import Any

from fastapi import APIRouter, Request, Response

from toss_neo import InputError
from toss_neo.query import request
from toss_neo.query.json import ignoring, parse_line
from toss_neo.report.json import dumps
from toss_neo.web import models
from toss_neo.web.context import Server
from toss_neo.web.searches import Watch

router = APIRouter(tags=["For programs"])
_QUESTION = {
    "required": True,
    "content": {"application/json": {"schema": models.question_schema()}},
}


@router.post("/find", response_model=models.Result, openapi_extra={"requestBody": _QUESTION})
async def find(asking: Request, server: Server) -> Response:
    """Answer a line of `toss batch`. Whatever the status of the search, the response is 200."""
    given, ignored = _read(await asking.body())
    request.Request.read(given)  # A slip does not wait its turn.
    keywords, cut = server.capped(given)

    def search(watch: Watch) -> str:
        answer = server.graph.find(**keywords, watch=watch).to_dict()
        answer["warnings"] += cut + ignoring(ignored)
        return dumps(answer)

    async for event in server.searches.run(asking, search):
        last = event
    return Response(last, media_type="application/json")


@router.get("/info")
def info(server: Server) -> models.Counts:
    """Count the objects, the tasks and their edges, as `toss info` does."""
    return models.Counts(**server.graph.info())


def _read(body: bytes) -> tuple[dict[str, Any], list[str]]:
    """A line's options, with the settings that `batch` takes as flags, and its other fields."""
    try:
        text = body.decode("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError("This is not UTF-8. Send the question as JSON in UTF-8.") from None
    keywords, others = parse_line(text)
    settings = {key: name for key in others if (name := key.strip().lower()) in models.FIELDS}
    if settings:
        fields = json.loads(text)
        keywords |= {name: fields[key] for key, name in settings.items()}
    return keywords, [key for key in others if key not in settings]
