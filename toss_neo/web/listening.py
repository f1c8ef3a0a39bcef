"""Open the server's socket, and the page in a browser."""

import errno
import html
import ipaddress
import os
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from toss_neo import InputError
from toss_neo.web.options import USUAL_PORT

_SECONDS_TO_OPEN = 60
_SNAPS = Path("/var/lib/snapd")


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
