"""A real `toss serve` on a thread, in front of the shared Neo4j, and Chromium to visit it."""

import os
import shutil
import threading
from contextlib import ExitStack

import httpx
import pytest
from playwright.sync_api import sync_playwright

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


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if not program and not os.environ.get("CI"):
        pytest.skip("Install Chromium, or set CHROMIUM to it, to test the page in a browser.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Open a server's page. A script's error, or a request to anywhere else, fails the test."""
    context, faults = browser.new_context(reduced_motion="reduce"), []

    def visit(client, query="", *, token=True, tiles=()):
        page, own = context.new_page(), (str(client.base_url), "blob:", *tiles)
        page.on("pageerror", faults.append)
        page.on(
            "console", lambda said: "Content Security" in said.text and faults.append(said.text)
        )
        page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        secret = client.headers["Authorization"].split()[1]
        page.goto(f"{client.base_url}{query}" + f"#token={secret}" * token)
        return page

    yield visit
    context.close()
    assert faults == []
