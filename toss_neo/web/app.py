"""The application: its routes, its files, and the status of each kind of error."""

from collections.abc import Iterator
from importlib.metadata import version
from importlib.resources import files
from importlib.resources.abc import Traversable
from typing import Any

from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.security import HTTPBearer
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from toss_neo import DatabaseError
from toss_neo.errors import InternalError, MissingOptionError, TossError
from toss_neo.web.context import Context
from toss_neo.web.guard import refusal
from toss_neo.web.models import Error
from toss_neo.web.routes import downloads, groups, overview, page, places, programs, reading

# A system's own table of types can be wrong, and a browser runs no module of the wrong type.
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_ERRORS = {
    400: "The question is wrong.",
    401: "The token is missing or wrong.",
    403: "The host or the origin is foreign, or the server only reads.",
    413: "The body is too large.",
    422: "The request does not have this route's fields.",
    429: "Too many searches are waiting.",
    503: "The database cannot be reached, or failed.",
}
_ERROR = Error.model_json_schema()
_BEARER = HTTPBearer(auto_error=False)  # It only documents the token, which `Guard` checks.


def create_app(context: Context) -> FastAPI:
    """The routes. Whoever serves them must put a `Guard` in front."""
    app = FastAPI(
        title="toss-neo",
        version=version("toss-neo"),
        docs_url=None,  # Both of FastAPI's viewers load scripts from other sites.
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.context = context
    errors: dict[int | str, dict[str, Any]] = {
        status: {"description": text, "content": {"application/json": {"schema": _ERROR}}}
        for status, text in _ERRORS.items()
    }
    for routes in (programs, overview, places, reading, page, groups, downloads):
        app.include_router(
            routes.router, prefix="/api", responses=errors, dependencies=[Depends(_BEARER)]
        )
    for kind in (
        HTTPException,
        RequestValidationError,
        TossError,
        ClientDisconnect,
    ):
        app.add_exception_handler(kind, _refuse)

    by_name = dict(_files_in(files("toss_neo.web") / "static"))
    by_name["drawing.css"] = files("toss_neo.report") / "drawing.css"

    @app.get("/static/{name:path}", include_in_schema=False)
    def file(name: str) -> Response:
        if name not in by_name:
            raise HTTPException(404)
        return Response(by_name[name].read_bytes(), media_type=_TYPES[name.rpartition(".")[2]])

    @app.get("/", include_in_schema=False)
    def index() -> Response:
        return file("index.html")

    return app


def _files_in(folder: Traversable, path: str = "") -> Iterator[tuple[str, Traversable]]:
    """The page's files by their paths. No other file is served."""
    for one in folder.iterdir():
        if one.is_dir():
            yield from _files_in(one, f"{path}{one.name}/")
        elif one.name.rpartition(".")[2] in _TYPES:
            yield path + one.name, one


async def _refuse(_: Request, error: Exception) -> Response:
    if isinstance(error, MissingOptionError):
        return refusal(HTTPException(400, str(error)), missing=error.option)
    if isinstance(error, RequestValidationError):
        faults = (f"{'.'.join(map(str, one['loc']))}: {one['msg']}." for one in error.errors()[:3])
        error = HTTPException(422, " ".join(faults))
    elif isinstance(error, DatabaseError):
        error = HTTPException(503, str(error), {"Retry-After": "5"})
    elif isinstance(error, InternalError):
        error = HTTPException(500, str(error))
    elif not isinstance(error, HTTPException):
        error = HTTPException(400, str(error))
    return refusal(error)
