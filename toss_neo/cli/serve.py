"""`toss serve`: the page and the HTTP API."""

import warnings
from contextlib import ExitStack, suppress
from typing import Annotated
from urllib.parse import quote

import toss_neo
from toss_neo.cli.flags import Flags, Keywords, with_flags
from toss_neo.cli.output import tell
from toss_neo.connection import Connection
from toss_neo.limits import CACHE_MB
from toss_neo.progress import progress
from toss_neo.web.options import Serving

_LEAST_CACHE_MB = 16
_CACHE_BYTES_EACH = 100  # For each object, task and edge.


@with_flags
def serve(
    given: Annotated[Keywords, Flags(Serving)],
    *,
    connection: Annotated[Keywords, Flags(Connection, defaults={"cache_mb": None})],
) -> None:
    """See the network and plan on it in a browser, and let other programs ask over HTTP.

    Every request needs a token. It is TOSS_TOKEN, or else a new one in the printed address.

    Example: toss serve --open
    """
    serving = Serving.read(given)
    from toss_neo.report import towns
    from toss_neo.web import server

    token, own = server.choose_token()
    # The port is taken first, so that a slip is refused before any database is started.
    with ExitStack() as stack:
        listener = stack.enter_context(server.listen(serving.host, serving.port))
        if not server.is_loopback(listener):
            tell(
                "Warning",
                f"{serving.host} is not a loopback address, so other computers can connect, and "
                "HTTP is not encrypted. Whoever sees the token can read the graph.",
            )
        stack.enter_context(warnings.catch_warnings())
        graph = stack.enter_context(_connect(connection))
        with progress("Warming up, which takes longest the first time"):
            graph.warm()
            towns.towns_in(0, 0, 0, 0, 1)
        web = server.WebServer(graph, serving, listener, token, connection)
        address = server.address_of(listener)
        # What follows the # is never sent to a server, and the page takes it out of the address.
        with_token = f"{address}#token={quote(token, safe='')}"
        print(f"Ready at {address if own else with_token}")
        print("The token is TOSS_TOKEN. " * own + "Press Ctrl-C to stop.", flush=True)
        if serving.open:
            stack.enter_context(server.opened_in_browser(with_token))
        with suppress(KeyboardInterrupt):
            web.run_until_stopped()


def _connect(connection: Keywords) -> "toss_neo.Graph":
    """A server lives long enough to fill any cache, so unless told, it keeps one that fits."""
    with toss_neo.connect(**connection) as graph:
        fitting = sum(graph.info().values()) * _CACHE_BYTES_EACH // 10**6
    warnings.simplefilter("ignore", toss_neo.TossWarning)  # From now on, each is in its answer.
    sized: Keywords = {"cache_mb": min(max(fitting, _LEAST_CACHE_MB), CACHE_MB), **connection}
    return toss_neo.connect(**sized)
