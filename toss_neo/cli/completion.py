"""Complete tasks and saved groups in the shell, from a database that is already running."""

import os
import re
import warnings
from typing import Any

import typer

import toss_neo

_MOST = 200
# Typer hands names to the shell with too little quoting, so one that holds more is not offered.
_HARMLESS = re.compile(r"\w[\w ./@+-]*")


def tasks(ctx: typer.Context, incomplete: str) -> list[str]:
    """The tasks that begin as typed, the most served first."""
    return _offers(ctx, "tasks", {"text": incomplete, "limit": _MOST}, "task")


def saved_groups(ctx: typer.Context) -> list[str]:
    """The names of the saved groups."""
    return _offers(ctx, "saved_groups", {}, "name")


def _offers(ctx: typer.Context, query: str, parameters: dict[str, Any], column: str) -> list[str]:
    from toss_neo.server import LocalServer

    given: dict[str, Any] = {
        name: ctx.params.get(name) for name in ("uri", "user", "database", "schema")
    }
    try:
        if not (given["uri"] or os.environ.get("NEO4J_URI") or LocalServer().status()):
            return []
        with (
            warnings.catch_warnings(action="ignore"),
            toss_neo.connect(**given, connect_timeout=2, retry_time=0) as graph,
        ):
            names = [str(row[column]) for row in graph.run_cypher(query, parameters)]
    except toss_neo.TossError:  # A message would land in the middle of the user's line.
        return []
    space = "\\ " if os.environ.get("_TOSS_COMPLETE", "").endswith("bash") else " "
    return [name.replace(" ", space) for name in names if _HARMLESS.fullmatch(name)]
