"""Run searches on a few threads, for only as long as someone waits for their answers."""

import asyncio
from collections.abc import AsyncIterator, Callable
from concurrent.futures import ThreadPoolExecutor
from threading import Event
from typing import Any

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request

from toss_neo import Progress
from toss_neo.web.options import MAX_WAITING

Watch = Callable[[Progress], bool]


class Searches:
    """At most `jobs` run at once. A search's clock starts with it, so waiting costs it nothing."""

    def __init__(self, jobs: int) -> None:
        self._threads = ThreadPoolExecutor(jobs, thread_name_prefix="toss-search")
        self._room = jobs + MAX_WAITING  # Only the event loop's thread changes this.
        self._closing = Event()

    async def run(self, request: Request, search: Callable[[Watch], Any]) -> AsyncIterator[Any]:
        """Yield each `Progress`, and last what `search` returns. The body must have been read."""
        if not self._room:
            message = "Too many searches are waiting. Ask again in a moment."
            raise HTTPException(429, message, {"Retry-After": "1"})
        loop, abandoned = asyncio.get_running_loop(), Event()
        events: asyncio.Queue[Progress | asyncio.Future[Any]] = asyncio.Queue()

        def watch(progress: Progress) -> bool:
            if abandoned.is_set() or self._closing.is_set():
                return True
            loop.call_soon_threadsafe(events.put_nowait, progress)
            return False

        self._room -= 1
        answer = loop.run_in_executor(self._threads, search, watch)
        leaving = asyncio.ensure_future(request.receive())  # Only a disconnection is left.
        answer.add_done_callback(events.put_nowait)
        leaving.add_done_callback(events.put_nowait)
        try:
            while isinstance(event := await events.get(), Progress):
                yield event
            if event is leaving:
                raise ClientDisconnect
            yield answer.result()
        finally:
            self._room += 1
            abandoned.set()
            answer.cancel()  # If it still waits for a thread, it never starts.
            leaving.cancel()

    def close(self) -> None:
        """End every search as Ctrl-C would, so that each client gets the best group so far."""
        self._closing.set()
