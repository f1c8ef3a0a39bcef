"""What the routes of one server share."""

import secrets
from collections import OrderedDict
from collections.abc import Mapping
from dataclasses import dataclass, field
from threading import Lock
from typing import Annotated, Any

from fastapi import Depends, Request

import toss_neo
from toss_neo import InputError, Result
from toss_neo.query.request import Settings
from toss_neo.web.options import Serving
from toss_neo.web.searches import Searches

_KEPT = 32


class Shown:
    """The last few results that the page was shown, so that it saves the very group it shows."""

    def __init__(self) -> None:
        self._results: OrderedDict[str, Result] = OrderedDict()
        self._lock = Lock()

    def keep(self, result: Result) -> str:
        """A key to get the result back by."""
        key = secrets.token_hex(8)
        with self._lock:
            self._results[key] = result
            if len(self._results) > _KEPT:
                self._results.popitem(last=False)
        return key

    def get(self, key: str) -> Result:
        """The result of a key."""
        if (result := self._results.get(key)) is None:
            raise InputError("The server no longer holds that answer. Ask again, and then save.")
        return result


@dataclass(frozen=True)
class Context:
    """The graph and the server's options.

    Attributes:
        connection: The keywords of `connect` that the offered command lines must repeat.
    """

    graph: "toss_neo.Graph"
    serving: Serving
    searches: Searches
    connection: Mapping[str, str] = field(default_factory=dict)
    shown: Shown = field(default_factory=Shown)

    def capped(self, keywords: Mapping[str, Any]) -> tuple[dict[str, Any], list[str]]:
        """The keywords with a time limit that this server allows, and a warning if it was cut."""
        given, most = keywords.get("time_limit"), self.serving.max_time_limit
        seconds = Settings.definitions()["time_limit"].checked(given)
        cut = given is not None and seconds > most
        warning = f"The time limit was cut to {most:g} s, which is this server's --max-time-limit."
        return {**keywords, "time_limit": min(seconds, most)}, [warning] * cut


async def _context(request: Request) -> Context:
    context: Context = request.app.state.context
    return context


Server = Annotated[Context, Depends(_context)]
