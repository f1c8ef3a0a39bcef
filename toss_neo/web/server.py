"""Serve one graph: open the socket and the browser, and answer until told to stop."""

import errno
import html
import ipaddress
import os
import re
import secrets
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from types import FrameType
from typing import Any

import uvicorn

import toss_neo
from toss_neo import InputError
from toss_neo.web.app import create_app
from toss_neo.web.context import Context
from toss_neo.web.guard import Guard
from toss_neo.web.options import USUAL_PORT, Serving
from toss_neo.web.searches import Searches

_REPEATED = ("uri", "user", "database", "schema")  # Never the password.
_SECONDS_TO_OPEN = 60
_SNAPS = Path("/var/lib/snapd")


def choose_token() -> tuple[str, bool]:
    """The token, and whether it is the user's own from `TOSS_TOKEN`."""
    if not (token := os.environ.get("TOSS_TOKEN", "").strip()):
        return secrets.token_urlsafe(32), False
    if not re.fullmatch(r"[!-~]+", token):
        raise InputError("TOSS_TOKEN must fit in an HTTP header: use ASCII, and no spaces.")
    return token, True


class WebServer(uvicorn.Server):
    """The page and the API for a graph. It logs no requests, so no question and no token."""

    def __init__(
        self,
        graph: "toss_neo.Graph",
        serving: Serving,
        listener: socket.socket,
        token: str,
        connection: Mapping[str, Any],
    ) -> None:
        self._listener, self._searches = listener, Searches(serving.jobs)
        repeated = {name: str(connection[name]) for name in _REPEATED if connection.get(name)}
        hosts = [serving.host, *serving.allow_host]
        if not is_loopback(listener):
            hosts.append(socket.gethostname())
        app = create_app(Context(graph, serving, self._searches, repeated))
        config = uvicorn.Config(
            Guard(app, token=token, hosts=hosts, images=serving.tile_origin),
            log_config=None,
            log_level="warning",
            access_log=False,
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=5,
        )
        super().__init__(config)

    def run_until_stopped(self) -> None:
        """Answer requests until Ctrl-C or SIGTERM."""
        self.run(sockets=[self._listener])

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        """Uvicorn waits for open requests, so their searches must end first."""
        self._searches.close()
        super().handle_exit(sig, frame)


def listen(host: str, port: int | None) -> socket.socket:
    """A listening socket. With no port it takes the usual one, or else any."""
    try:
        family, *_, address = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)[0]
        where = (address[0], USUAL_PORT if port is None else port)
        listener = socket.create_server(where, family=family)
    except (OSError, UnicodeError) as error:
        if getattr(error, "errno", None) != errno.EADDRINUSE:
            reason = getattr(error, "strerror", error)
            raise InputError(
                f"Cannot listen on {host}: {reason}. Check --host and --port."
            ) from None
        if port is None:
            return listen(host, 0)
        raise InputError(f"Port {port} is taken. Choose another with --port.") from None
    # Connections inherit this. Without it, each response's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def is_loopback(listener: socket.socket) -> bool:
    """Whether only this computer can connect."""
    return ipaddress.ip_address(listener.getsockname()[0]).is_loopback


def address_of(listener: socket.socket) -> str:
    """Where a browser on this computer finds the page."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


@contextmanager
def opened_in_browser(address: str) -> Iterator[None]:
    """Go through a private file, since other users can read a browser's command line.

    A browser that is a snap sees neither the temporary folder nor any hidden one in the home.
    """
    confined = _SNAPS.is_dir() and os.access(Path.home(), os.W_OK)
    parent = Path.home() if confined else None
    with tempfile.TemporaryDirectory(prefix="toss-serve-", dir=parent) as folder:
        file = Path(folder, "open.html")
        file.write_text(f'<meta http-equiv="refresh" content="0; url={html.escape(address)}">')
        opening = threading.Thread(target=webbrowser.open, args=[file.as_uri()])
        removing = threading.Timer(_SECONDS_TO_OPEN, file.unlink, kwargs={"missing_ok": True})
        for thread in (opening, removing):
            thread.daemon = True
            thread.start()
        yield
