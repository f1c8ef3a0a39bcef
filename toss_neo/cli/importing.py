"""`toss import` and `toss export`."""

from pathlib import Path
from typing import Annotated

import typer

import toss_neo
from toss_neo.cli.options import DatabaseName, SchemaFile, Uri, User

app = typer.Typer(help="Check your data and write it into Neo4j.", no_args_is_help=True)


@app.command()
def tables(
    folder: Annotated[Path | None, typer.Argument()] = None,
    social: Path | None = None,
    accuracy: Path | None = None,
    objects: Path | None = None,
    replace: bool = False,
    merge: bool = False,
    uri: Uri = None,
    user: User = None,
    database: DatabaseName = None,
) -> None:
    """Import the social, accuracy and objects tables.

    Example: toss import tables my-data
    """
    from toss_neo.importers import read_tables

    found = read_tables(folder, social=social, accuracy=accuracy, objects=objects)
    with toss_neo.connect(uri, user=user, database=database) as graph:
        graph.load(found, replace=replace, merge=merge)
    typer.echo(found.counts())


def export(
    folder: Path,
    uri: Uri = None,
    user: User = None,
    database: DatabaseName = None,
    schema: SchemaFile = None,
) -> None:
    """Write the graph as tables that import to the same graph.

    Example: toss export backup
    """
    with toss_neo.connect(uri, user=user, database=database, schema=schema) as graph:
        graph.export(folder)
