"""Options that several commands share, each defined once."""

from pathlib import Path
from typing import Annotated

import typer

_CONNECTION = "Connection"

Uri = Annotated[
    str | None,
    typer.Option(
        "--uri",
        help="The Neo4j to use, or NEO4J_URI. With neither, the local server starts on demand.",
        rich_help_panel=_CONNECTION,
    ),
]
User = Annotated[
    str | None,
    typer.Option(
        "--user",
        help="Or NEO4J_USERNAME. The password comes from NEO4J_PASSWORD.",
        rich_help_panel=_CONNECTION,
    ),
]
DatabaseName = Annotated[
    str | None,
    typer.Option("--database", help="Or NEO4J_DATABASE.", rich_help_panel=_CONNECTION),
]
SchemaFile = Annotated[
    Path | None,
    typer.Option(
        "--schema",
        envvar="TOSS_SCHEMA",
        help="A TOML file that maps your own labels, types and properties.",
        rich_help_panel=_CONNECTION,
    ),
]
