"""A real `toss serve` on a thread, in front of the shared Neo4j."""

import threading
from contextlib import ExitStack

import httpx
import pytest

from toss_neo.web.options import Serving
from toss_neo.web.server import WebServer, address_of, listen

TOKEN = "a-token-for-tests"


@pytest.fixture
def serve():
    """Serve a graph with some options, and get a client that holds the token."""
    with ExitStack() as stack:

        def start(graph, **options):
            listener = stack.enter_context(listen("127.0.0.1", 0))
            server = WebServer(graph, Serving(**options), listener, TOKEN, {})
            thread = threading.Thread(target=server.run_until_stopped)
            thread.start()
            stack.callback(thread.join)
            stack.callback(server.handle_exit, 0, None)
            client = httpx.Client(
                base_url=address_of(listener),
                headers={"Authorization": f"Bearer {TOKEN}"},
                timeout=60,
                trust_env=False,
            )
            return stack.enter_context(client)

        yield start
