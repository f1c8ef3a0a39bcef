"""`toss db`: look after the local server."""

import os
import shlex
from typing import TYPE_CHECKING, Annotated

import typer

from toss_neo.errors import DatabaseError

if TYPE_CHECKING:
    from toss_neo.server import LocalServer

app = typer.Typer(
    help="Look after the local Neo4j, which starts on demand.\n\nExample: toss db status",
    no_args_is_help=True,
)


@app.command()
def start() -> None:
    """Start the local server, and warm it in the background. The first start downloads it.

    Example: TOSS_NEO4J_HEAP=2g toss db start
    """
    server = _server()
    was_running = server.status() is not None
    typer.echo(f"The local server is running at {server.start().uri}.")
    if not was_running:
        server.warm_in_background()
    _note_other_database()


@app.command()
def stop() -> None:
    """Stop the local server. Its data stays.

    Example: toss db stop
    """
    stopped = _server().stop()
    typer.echo("The local server has stopped." if stopped else "The local server was not running.")


@app.command()
def status() -> None:
    """Say whether the local server runs, and where its data is.

    Example: toss db status
    """
    server = _server()
    if running := server.status():
        typer.echo(f"The local server is running at {running.uri}.")
        typer.echo(f"Neo4j:   {running.version}, process {running.pid}")
        if running.browser:
            typer.echo(f"Browser: {running.browser}")
    else:
        typer.echo("The local server is stopped. `toss db start` starts it.")
    typer.echo(f"Home:    {server.home}")
    _note_other_database()


@app.command()
def env() -> None:
    """Start the local server, and print its address and password for other Cypher clients.

    Example: eval "$(toss db env)"
    """
    endpoint = _server().start()
    values = {"URI": endpoint.uri, "USERNAME": endpoint.user, "PASSWORD": endpoint.password}
    for name, value in values.items():
        typer.echo(f"export NEO4J_{name}={shlex.quote(value)}")


@app.command()
def browser(
    launch: Annotated[bool, typer.Option("--open", help="Open it in your web browser.")] = False,
) -> None:
    """Serve Neo4j Browser from the local server until that stops. This may restart the server.

    Example: toss db browser --open
    """
    server = _server()
    endpoint = server.start(browser=True)
    running = server.status()
    if running is None:
        raise DatabaseError("The local server was stopped just now. Run the command again.")
    # `dbms` fills in the login form.
    address = f"{running.browser}?dbms={endpoint.uri.replace('://', f'://{endpoint.user}@')}"
    typer.echo(f"Neo4j Browser is at {address}")
    typer.echo(f"Log in as {endpoint.user}, with the password that `toss db env` prints.")
    _note_other_database()
    if launch:
        typer.launch(address)


def warm_after_import(uri: str | None) -> None:
    """If the import went to the local server, have that ready for the first query."""
    server = _server()
    running = server.status()
    if running and (uri or os.environ.get("NEO4J_URI") or running.uri) == running.uri:
        server.warm_in_background()


def _server() -> "LocalServer":
    from toss_neo.server import LocalServer  # Imported late, to keep `toss --help` quick.

    return LocalServer()


def _note_other_database() -> None:
    if os.environ.get("NEO4J_URI"):
        typer.echo("NEO4J_URI is set, so other commands use the database that it names.", err=True)
