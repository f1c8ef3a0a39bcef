"""What the routes of one server share."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any

from fastapi import Depends, Request

import toss_neo
from toss_neo import InputError, Repair, Result
from toss_neo.options import Options
from toss_neo.query.request import Settings
from toss_neo.web.form import Form, form_of, keywords_in
from toss_neo.web.options import Serving
from toss_neo.web.recent import Recent
from toss_neo.web.searches import Searches
from toss_neo.web.site_files import SiteFiles, file_name

_KEPT = 32
_LONGEST_LIST = 2_000  # Of sites, in characters. An address cannot hold much more.


class Shown:
    """The last few answers that the page was shown, to save, compare or print those very groups."""

    def __init__(self) -> None:
        self._answers = Recent[Result | Repair](_KEPT)

    def keep(self, answer: Result | Repair) -> str:
        """A key to get the answer back by."""
        self._answers.put(key := secrets.token_hex(8), answer)
        return key

    def get(self, key: str) -> Result | Repair:
        """The answer of a key."""
        if (answer := self._answers.get(key)) is None:
            raise InputError("The server no longer holds that answer. Ask again.")
        return answer

    def result(self, key: str) -> Result:
        """The result of a key, be it that of a search or of a repair."""
        answer = self.get(key)
        return answer.result if isinstance(answer, Repair) else answer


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
    files: SiteFiles = field(default_factory=SiteFiles)

    def keywords_in(self, form: Form) -> dict[str, Any]:
        """The keywords of `Graph.find` for a form, with the sites of any file that it names."""
        keywords, text = keywords_in(form), "".join(form.get("sites", [])[-1:])
        if file_name(text) is not None:
            keywords["sites"] = self.files.read(text, keywords.pop("site_weight", None)).places
        return keywords

    def form_of(self, request: Options, asked: Form) -> Form:
        """The form of a request that was made from `asked`, and has its sites or none."""
        form = form_of(request)
        if "sites" in form and asked.get("sites"):
            form |= {name: asked[name] for name in ("sites", "site_weight") if name in asked}
        elif "sites" in form and len(form["sites"][0]) > _LONGEST_LIST:
            form["sites"] = [self.files.keep_listed(form["sites"][0])]
        return form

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
