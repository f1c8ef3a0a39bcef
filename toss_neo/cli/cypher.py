"""`toss cypher`: the product's own queries, for analysts."""

import json
from contextlib import suppress
from typing import Annotated, Any

import typer

import toss_neo
from toss_neo.cli.flags import ConnectionFlags, Flags, Keywords, with_flags
from toss_neo.cli.output import Format, FormatOption, print_rows
from toss_neo.connection import Connection
from toss_neo.errors import InputError
from toss_neo.options.values import names

app = typer.Typer()

Name = Annotated[str, typer.Argument(help="A name from `toss cypher list`.")]
Parameters = Annotated[
    list[str] | None,
    typer.Option(
        "--param",
        metavar="NAME=VALUE",
        help="In place of the example's value: JSON, or else text. Repeatable.",
    ),
]


@app.callback(invoke_without_command=True)
def _cypher(context: typer.Context) -> None:
    """List, print and run the Cypher that toss itself runs.

    Example: toss cypher show tau_filter
    """
    if context.invoked_subcommand is None:
        list_queries()


@app.command("list")
def list_queries(style: FormatOption = Format.TABLE) -> None:
    """List the queries.

    Example: toss cypher list
    """
    rows = [
        {"name": file.name, "parameters": file.parameters, "purpose": file.summary}
        for file in toss_neo.cypher_files()
    ]
    print_rows(list(rows[0]), rows, style)


@app.command()
@with_flags
def show(
    name: Name,
    parameters: Parameters = None,
    *,
    mapping: Annotated[Keywords, Flags(Connection, only=["schema"])],
) -> None:
    """Print a query with its parameters, ready to paste into Neo4j Browser or cypher-shell.

    Example: toss cypher show neighbourhoods --param hops=3
    """
    print(toss_neo.cypher_file(name).script(_read(parameters), **mapping))


@app.command()
@with_flags
def run(
    name: Name,
    parameters: Parameters = None,
    objects: Annotated[
        list[str] | None,
        typer.Option("--object", metavar="ID", help="An object to put in $nodes. Repeatable."),
    ] = None,
    style: FormatOption = Format.TABLE,
    *,
    connection: ConnectionFlags,
) -> None:
    """Run a query that only reads.

    Example: toss cypher run tau_filter --param 'tasks=["wind_speed"]' --param tau=0.5
    """
    file, given = toss_neo.cypher_file(name), _read(parameters)
    with toss_neo.connect(**connection) as graph:
        rows = graph.run_cypher(file.name, given, objects=objects or ())
    print_rows(list(rows[0]) if rows else [], rows, style)


def _read(parameters: list[str] | None) -> dict[str, Any]:
    given = {}
    for parameter in names("--param", parameters or []):
        name, equals, text = parameter.partition("=")
        if not equals:
            raise InputError(f"Cannot read --param {parameter!r}. Write it as tau=0.5.")
        given[name] = text
        with suppress(ValueError, RecursionError):
            given[name] = json.loads(text, parse_int=_integer)
    return given


def _integer(text: str) -> float:
    """Cypher's integers have 64 bits."""
    return int(text) if abs(int(text)) < 2**63 else float(text)
