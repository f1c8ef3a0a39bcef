"""What every request must pass before a route sees it, and the headers of every response."""

import secrets
from collections.abc import Collection
from contextlib import suppress
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from toss_neo.web.options import MAX_BODY_BYTES, MAX_FILE_BYTES

_LOOPBACK = ("localhost", "127.0.0.1", "::1")


def refusal(error: HTTPException, **more: str) -> JSONResponse:
    """Every error has this shape, which is that of a bad line's result in `toss batch`."""
    body = {"status": "error", "error": error.detail.encode(errors="backslashreplace").decode()}
    return JSONResponse(body | more, error.status_code, error.headers)


class Guard:
    """Checks the host, the origin, the token and the size of the body.

    A page of another site can make a browser send requests here. The origin gives that away. If
    the site points its own name at this address, the origin looks right, and the host does not.
    """

    def __init__(self, app: ASGIApp, *, token: str, hosts: Collection[str], images: str) -> None:
        self._app = app
        self._token = token.encode()
        self._hosts = {_name_in(host.lower()) or host.lower() for host in (*_LOOPBACK, *hosts)}
        self._origins = {host.lower() for host in hosts}
        self._headers = {
            "Content-Security-Policy": (
                "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
                f"img-src 'self' {images}; base-uri 'none'; form-action 'none'; "
                "frame-ancestors 'none'; require-trusted-types-for 'script'"
            ),
            "Cache-Control": "no-store",
            "Cross-Origin-Resource-Policy": "same-origin",
            "Referrer-Policy": "strict-origin",  # A tile server must not see the question.
            "X-Content-Type-Options": "nosniff",
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        received, (most, too_large) = 0, _size_limit(scope)

        async def receive_bounded() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > most:
                raise too_large
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(self._headers)
            await send(message)

        fault = self._fault(scope)
        await (refusal(fault) if fault else self._app)(scope, receive_bounded, send_with_headers)

    def _fault(self, scope: Scope) -> HTTPException | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        # The address that the request arrived at is ours too, whichever of the machine's it is.
        if _name_in(host) not in {*self._hosts, scope["server"][0]}:
            return HTTPException(
                403, "This server does not answer to that host name. --allow-host adds one."
            )
        origin = headers.get("origin")
        if origin is not None and not self._is_own(origin.lower(), host):
            return HTTPException(
                403,
                "This server takes no requests from pages of other sites. Behind a proxy, give "
                "--allow-host the name and the port that the browser shows.",
            )
        scheme, _, token = headers.get("authorization", "").partition(" ")
        right = secrets.compare_digest(token.strip().encode(), self._token)
        if scope["path"].startswith("/api") and not (right and scheme.lower() == "bearer"):
            return HTTPException(
                401,
                "This needs the server's token, as `Authorization: Bearer TOKEN`. It is in the "
                "address that `toss serve` printed, or in TOSS_TOKEN.",
                {"WWW-Authenticate": "Bearer"},
            )
        most, too_large = _size_limit(scope)
        return too_large if int(headers.get("content-length", 0)) > most else None

    def _is_own(self, origin: str, host: str) -> bool:
        """A proxy may pass on a name without its port, as nginx's `$host` does."""
        scheme, _, address = origin.partition("://")
        portless = _name_in(address) == host and host not in _LOOPBACK
        named = address in self._origins or (portless and host in self._origins)
        return scheme in ("http", "https") and (address == host or named)


def _size_limit(scope: Scope) -> tuple[int, HTTPException]:
    """How many bytes the body of a request may have, and the refusal of more."""
    if scope["path"] == "/api/sites":
        most, what, instead = MAX_FILE_BYTES, "A file of sites", "toss find --sites"
    else:
        most, what, instead = MAX_BODY_BYTES, "A request", "toss batch"
    message = f"{what} takes at most {most:,} bytes. Use `{instead}` for a larger one."
    return most, HTTPException(413, message)


def _name_in(host: str) -> str | None:
    """The host without its port, which a tunnel or a container may change."""
    with suppress(ValueError):
        parts = urlsplit(f"//{host}")
        if parts.netloc == host and "@" not in host:
            return parts.hostname
    return None
