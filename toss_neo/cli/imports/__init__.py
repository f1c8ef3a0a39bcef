"""`toss import` and `toss export`."""

from pathlib import Path
from typing import Annotated

import typer

import toss_neo
from toss_neo import importers
from toss_neo.cli.flags import ConnectionFlags, Flags, Keywords, ServerFlags, with_flags
from toss_neo.cli.imports.destination import Destination, sizes
from toss_neo.cli.imports.link_flags import LinkFlags
from toss_neo.demo import FOLDER, priced_frames
from toss_neo.importers.options import DblpFile, GraphFile, TableFiles

app = typer.Typer(help="Check your data, and write it into Neo4j.", no_args_is_help=True)

Writing = Annotated[Keywords, Flags(Destination)]
Linking = Annotated[Keywords, Flags(LinkFlags)]


@app.command()
@with_flags
def tables(
    writing: Writing,
    linking: Linking,
    source: Annotated[Keywords, Flags(TableFiles)],
    connection: ServerFlags,
) -> None:
    """Import tables from CSV or other text, workbooks, Parquet, JSON or GeoJSON.

    Example: toss import tables --objects stations.csv --accuracy skills.xlsx --within 15
    """
    destination, links = Destination(**writing), LinkFlags(**linking).rule()
    destination.load(
        importers.read_tables(**source, links=links, partial=destination.merge), connection
    )


@app.command()
@with_flags
def dblp(
    recipe: Annotated[Keywords, Flags(DblpFile)], writing: Writing, connection: ServerFlags
) -> None:
    """Import authors as objects and title words as tasks, by the paper's recipe.

    Example: toss import dblp dblp.xml.gz --venue KDD --venue ICDM --from-year 2005
    """
    Destination(**writing).load(importers.read_dblp(**recipe), connection)


@app.command()
@with_flags
def graph(
    writing: Writing,
    linking: Linking,
    source: Annotated[Keywords, Flags(GraphFile)],
    connection: ServerFlags,
) -> None:
    """Import GraphML, GEXF, GML, or JSON with nodes and links. --task makes an attribute a task.

    Example: toss import graph network.graphml --task rainfall --task snowfall
    """
    destination, links = Destination(**writing), LinkFlags(**linking).rule()
    destination.load(importers.read_graph(**source, links=links), connection)


@app.command()
@with_flags
def demo(
    prices: Annotated[
        bool,
        typer.Option("--prices", help="Give each station a synthetic price, operator and uplink."),
    ] = False,
    *,
    writing: Writing,
    connection: ServerFlags,
) -> None:
    """Import the demo's weather stations into your own database, to try the other commands on.

    Example: toss import demo
    """
    stations = importers.from_frames(**priced_frames()) if prices else importers.read_tables(FOLDER)
    Destination(**writing).load(stations, connection)


@with_flags
def export(
    folder: Annotated[Path, typer.Argument(help="The folder to write. It is made if need be.")],
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the tables that the folder holds.")
    ] = False,
    *,
    connection: ConnectionFlags,
) -> None:
    """Write the graph as CSV tables that import to the same graph.

    Example: toss export backup
    """
    importers.check_export_folder(folder, overwrite=overwrite)
    with toss_neo.connect(**connection) as source:
        whole = source.tables()
    importers.write_tables(whole, folder, overwrite=overwrite)
    typer.echo(f"Exported {sizes(whole)} to {typer.format_filename(folder)}.")
