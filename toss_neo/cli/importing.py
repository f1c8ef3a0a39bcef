"""`toss import` and `toss export`. The importers load pandas, so each command imports its own."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

import toss_neo
from toss_neo.cli import import_options as flags
from toss_neo.cli.destination import Destination, sizes
from toss_neo.cli.options import DatabaseName, SchemaFile, Uri, User

if TYPE_CHECKING:
    from toss_neo.importers.options import Unknown

app = typer.Typer(help="Check your data, and write it into Neo4j.", no_args_is_help=True)


def _file(help_text: str) -> Any:
    return typer.Option(help=help_text, metavar="FILE", show_default=False)


@app.command()
def tables(
    folder: Annotated[
        Path | None,
        typer.Argument(help="A folder or a workbook with social, accuracy and maybe objects."),
    ] = None,
    social: Annotated[Path | None, _file("Edges: source, target.")] = None,
    accuracy: Annotated[Path | None, _file("Object, task, accuracy; or a column a task.")] = None,
    objects: Annotated[Path | None, _file("An id and any properties.")] = None,
    reports: Annotated[Path | None, _file("A log from which to work out the accuracy.")] = None,
    replace: flags.Replace = False,
    merge: flags.Merge = False,
    dry_run: flags.DryRun = False,
    within: flags.Within = None,
    nearest: flags.Nearest = None,
    closest: flags.Closest = None,
    min_quality: flags.MinQuality = None,
    one_way: flags.OneWay = False,
    column: flags.Column = None,
    task: flags.Task = None,
    unknown: flags.Unknown = "refuse",
    percent: flags.Percent = False,
    encoding: flags.Encoding = None,
    delimiter: flags.Delimiter = None,
    decimal: flags.Decimal = None,
    no_header: flags.NoHeader = None,
    uri: Uri = None,
    user: User = None,
    database: DatabaseName = None,
) -> None:
    """Import tables from CSV or other text, Excel, Parquet or JSON Lines.

    Example: toss import tables --objects stations.csv --accuracy skills.xlsx --within 15
    """
    from toss_neo.importers import read_tables

    Destination(replace, merge, dry_run, uri, user, database).load(
        read_tables(
            folder,
            social=social,
            accuracy=accuracy,
            objects=objects,
            reports=reports,
            links=flags.links_from(within, nearest, closest, min_quality, one_way),
            columns=flags.columns_from(column),
            tasks=flags.tasks_from(task),
            unknown=cast("Unknown", unknown),
            percent=percent,
            encoding=encoding,
            delimiter=flags.delimiter_from(delimiter),
            decimal=decimal,
            no_header=no_header or (),
            partial=merge,
        )
    )


@app.command()
def dblp(
    file: Annotated[Path, typer.Argument(help="dblp.xml or dblp.xml.gz. It needs no DTD.")],
    venue: Annotated[
        list[str] | None, typer.Option(help="Keep only this conference or journal. Repeatable.")
    ] = None,
    from_year: Annotated[int | None, typer.Option(help="The first year to keep.")] = None,
    to_year: Annotated[int | None, typer.Option(help="The last year to keep.")] = None,
    min_papers: Annotated[int, typer.Option(help="Papers that make an author an object.")] = 3,
    min_shared: Annotated[int, typer.Option(help="Papers together that link two authors.")] = 2,
    min_titles: Annotated[int, typer.Option(help="Titles that make a word an author's task.")] = 2,
    replace: flags.Replace = False,
    merge: flags.Merge = False,
    dry_run: flags.DryRun = False,
    uri: Uri = None,
    user: User = None,
    database: DatabaseName = None,
) -> None:
    """Import authors as objects and title words as tasks, by the paper's recipe.

    Example: toss import dblp dblp.xml.gz --venue KDD --venue ICDM --from-year 2005
    """
    from toss_neo.importers import read_dblp

    Destination(replace, merge, dry_run, uri, user, database).load(
        read_dblp(
            file,
            venues=venue or (),
            from_year=from_year,
            to_year=to_year,
            min_papers=min_papers,
            min_shared=min_shared,
            min_titles=min_titles,
        )
    )


@app.command()
def graph(
    file: Annotated[Path, typer.Argument(help="A GraphML or GML file.")],
    accuracy: Annotated[Path | None, _file("The accuracy table, if the graph has none.")] = None,
    replace: flags.Replace = False,
    merge: flags.Merge = False,
    dry_run: flags.DryRun = False,
    within: flags.Within = None,
    nearest: flags.Nearest = None,
    closest: flags.Closest = None,
    min_quality: flags.MinQuality = None,
    one_way: flags.OneWay = False,
    column: flags.Column = None,
    task: flags.Task = None,
    uri: Uri = None,
    user: User = None,
    database: DatabaseName = None,
) -> None:
    """Import a GraphML or GML file. --task names the node attributes that are accuracies.

    Example: toss import graph network.graphml --task rainfall --task snowfall
    """
    from toss_neo.importers import read_graph

    Destination(replace, merge, dry_run, uri, user, database).load(
        read_graph(
            file,
            accuracy=accuracy,
            tasks=flags.tasks_from(task),
            links=flags.links_from(within, nearest, closest, min_quality, one_way),
            columns=flags.columns_from(column),
        )
    )


@app.command()
def demo(
    replace: flags.Replace = False,
    merge: flags.Merge = False,
    dry_run: flags.DryRun = False,
    uri: Uri = None,
    user: User = None,
    database: DatabaseName = None,
) -> None:
    """Import the demo's weather stations into your own database, to try the other commands on.

    Example: toss import demo
    """
    from toss_neo.demo import FOLDER
    from toss_neo.importers import read_tables

    Destination(replace, merge, dry_run, uri, user, database).load(read_tables(FOLDER))


def export(
    folder: Annotated[Path, typer.Argument(help="The folder to write. It is made if need be.")],
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace the tables that the folder holds.")
    ] = False,
    uri: Uri = None,
    user: User = None,
    database: DatabaseName = None,
    schema: SchemaFile = None,
) -> None:
    """Write the graph as CSV tables that import to the same graph.

    Example: toss export backup
    """
    from toss_neo.importers.formats.export import check_folder, write_tables

    check_folder(folder, overwrite=overwrite)
    with toss_neo.connect(uri, user=user, database=database, schema=schema) as source:
        whole = source.tables()
    write_tables(whole, folder, overwrite=overwrite)
    typer.echo(f"Exported {sizes(whole)} to {typer.format_filename(folder)}.")
