"""Serve one graph until the process is told to stop."""

import os
import re
import secrets
import socket
from collections.abc import Mapping
from types import FrameType
from typing import Any

import uvicorn

import toss_neo
from toss_neo import InputError
from toss_neo.web.app import create_app
from toss_neo.web.context import Context
from toss_neo.web.guard import Guard
from toss_neo.web.listening import is_loopback
from toss_neo.web.options import Serving
from toss_neo.web.searches import Searches

_REPEATED = ("uri", "user", "database", "schema")  # Never the password.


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
