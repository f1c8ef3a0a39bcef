"""`toss serve`: the page and the HTTP API."""

import warnings
from contextlib import nullcontext, suppress
from typing import Annotated
from urllib.parse import quote

import toss_neo
from toss_neo.cli.flags import Flags, Keywords, SearchFlags, with_flags
from toss_neo.cli.output import tell
from toss_neo.progress import progress
from toss_neo.web.options import Serving


@with_flags
def serve(given: Annotated[Keywords, Flags(Serving)], *, connection: SearchFlags) -> None:
    """See the network and plan on it in a browser, and let other programs ask over HTTP.

    Every request needs a token. It is TOSS_TOKEN, or else a new one in the printed address.

    Example: toss serve --open
    """
    serving = Serving.read(given)
    from toss_neo.web import listening, server

    token, own = server.choose_token()
    # The port is taken first, so that a slip is refused before any database is started.
    with (
        listening.listen(serving.host, serving.port) as listener,
        toss_neo.connect(**connection) as graph,
        warnings.catch_warnings(),
    ):
        if not listening.is_loopback(listener):
            tell(
                "Warning",
                f"{serving.host} is not a loopback address, so other computers can connect, and "
                "HTTP is not encrypted. Whoever sees the token can read the graph.",
            )
        warnings.simplefilter("ignore", toss_neo.TossWarning)  # Each is in its own answer.
        with progress("Warming the database"):
            graph.warm()
        web = server.WebServer(graph, serving, listener, token, connection)
        address = listening.address_of(listener)
        # What follows the # is never sent to a server, and the page takes it out of the address.
        with_token = f"{address}#token={quote(token, safe='')}"
        print(f"Ready at {address if own else with_token}")
        print("The token is TOSS_TOKEN. " * own + "Press Ctrl-C to stop.", flush=True)
        opening = listening.opened_in_browser(with_token) if serving.open else nullcontext()
        with opening, suppress(KeyboardInterrupt):
            web.run_until_stopped()
