import os
import re
import signal
import socket
import subprocess
import sys
from queue import SimpleQueue

import httpx
import pytest

from tests.product import TOSS
from toss_neo.web import server
from toss_neo.web.server import address_of, is_loopback, listen


@pytest.mark.skipif(sys.platform == "win32", reason="It sends Ctrl-C as a signal.")
def test_it_prints_its_address_opens_it_and_stops_on_ctrl_c(neo4j_env, tmp_path):
    opened = tmp_path / "opened"
    os.mkfifo(opened)
    browser = tmp_path / "browser"
    browser.write_text(f'#!/bin/sh\n(echo "$1"; cat "${{1#file://}}") > {opened}\n')
    browser.chmod(0o700)
    server = subprocess.Popen(
        [*TOSS, "serve", "--port", "0", "--open"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"BROWSER": str(browser)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    try:
        ready = server.stdout.readline()
        address, token = re.fullmatch(
            r"Ready at (http://127.0.0.1:\d+/)#token=(.+)\n", ready
        ).groups()
        argument, page = opened.read_text().splitlines()
        assert token not in argument
        assert f"{address}#token={token}" in page
        headers = {"Authorization": f"Bearer {token}"}
        assert (
            httpx.get(f"{address}api/info", headers=headers, trust_env=False).json()["objects"] == 0
        )
    finally:
        server.send_signal(signal.SIGINT)
        out, err = server.communicate(timeout=60)
    assert (server.returncode, err) == (0, "")
    assert token not in out


def test_slips_are_refused_before_any_database_is_opened(toss, monkeypatch):
    monkeypatch.setenv("NEO4J_URI", "not an address")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "is taken" in toss("serve", "--port", taken.getsockname()[1]).err
    assert "{z}/{x}/{y}" in toss("serve", "--tiles", "https://tiles.example; script-src *").err
    monkeypatch.setenv("TOSS_TOKEN", "two words")
    assert "TOSS_TOKEN" in toss("serve").err


def test_the_default_address_is_loopback():
    with listen("127.0.0.1", None) as first, listen("127.0.0.1", None) as second:
        assert is_loopback(first)
        assert address_of(first) != address_of(second)


def test_other_commands_load_no_web_framework():
    code = (
        "import sys, toss_neo.cli; print({'fastapi', 'starlette', 'pydantic'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_another_address_gets_a_warning_before_anything_is_served(toss, monkeypatch):
    monkeypatch.setenv("NEO4J_URI", "not an address")
    monkeypatch.setattr(server, "is_loopback", lambda _: False)  # No test may open such a port.
    assert "other computers can connect" in toss("serve", "--port", 0).err


def test_a_browser_that_may_be_a_snap_gets_a_file_that_it_can_see(tmp_path, monkeypatch):
    opened = SimpleQueue()
    monkeypatch.setattr(server, "_SNAPS", tmp_path)
    monkeypatch.setattr("webbrowser.open", opened.put)
    monkeypatch.setenv("HOME", str(tmp_path))
    with server.opened_in_browser("http://127.0.0.1:1/"):
        assert opened.get().startswith(f"{tmp_path.as_uri()}/toss-serve-")
    assert not list(tmp_path.iterdir())
