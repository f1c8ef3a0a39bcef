"""A search as lines of JSON: its progress while it runs, and then its answer."""

from collections.abc import AsyncIterator
from contextlib import suppress
from typing import Any

from starlette.requests import ClientDisconnect
from starlette.responses import JSONResponse, StreamingResponse
from starlette.types import Receive, Scope, Send

from toss_neo import Progress, TossError
from toss_neo.report import words
from toss_neo.report.json import dumps
from toss_neo.web.views.answer import ProgressView


class Lines(StreamingResponse, JSONResponse):
    """A stream that leaves it to `Searches.run` to listen for the client's leaving.

    It is a `JSONResponse` only so that FastAPI puts the type of its lines in `/openapi.json`.
    """

    media_type = "application/x-ndjson"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with suppress(ClientDisconnect):
            await self.stream_response(send)


async def streamed(events: AsyncIterator[Any]) -> Lines:
    """An error before the first line has its own status. A later one is the last line."""
    first = await anext(events)

    async def lines() -> AsyncIterator[str]:
        yield _line(first)
        try:
            async for event in events:
                yield _line(event)
        except TossError as error:
            yield dumps({"status": "error", "error": str(error)}) + "\n"

    return Lines(lines())


def _line(event: Any) -> str:
    if isinstance(event, Progress):
        event = ProgressView(
            sentence=words.progress(event),
            members=[str(member) for member in event.members],
            objective=event.objective,
            upper_bound=event.upper_bound,
        )
    return dumps(event.model_dump()) + "\n"
