"""`toss find`: one query."""

from pathlib import Path
from typing import Annotated

import typer

import toss_neo
from toss_neo.cli import options as shared
from toss_neo.cli import question as ask
from toss_neo.cli.output import Format, FormatOption, tell
from toss_neo.query import DEFAULT_BUDGET, DEFAULT_TIME_LIMIT, read_options
from toss_neo.report.files import check_writable

_OUTPUT = "Output"


def find(
    tasks: ask.Tasks,
    size: ask.Size,
    hops: ask.Hops = None,
    degree: ask.Degree = 0,
    cover: ask.Cover = False,
    connected: ask.Connected = False,
    weights: ask.Weights = None,
    tau: ask.Tau = 0.0,
    allow_idle: ask.AllowIdle = False,
    include: ask.Include = None,
    exclude: ask.Exclude = None,
    where: ask.Where = None,
    method: ask.MethodOption = "auto",
    time_limit: ask.TimeLimit = DEFAULT_TIME_LIMIT,
    budget: ask.Budget = DEFAULT_BUDGET,
    without: ask.Without = None,
    top: Annotated[
        int, typer.Option(help="How many of the best groups.", rich_help_panel=_OUTPUT)
    ] = 1,
    explain: Annotated[
        bool, typer.Option(help="If there is no group, say why.", rich_help_panel=_OUTPUT)
    ] = True,
    style: FormatOption = Format.TABLE,
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also write it as a page.", rich_help_panel=_OUTPUT),
    ] = None,
    save: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Also store it in Neo4j.", rich_help_panel=_OUTPUT),
    ] = None,
    uri: shared.Uri = None,
    user: shared.User = None,
    database: shared.DatabaseName = None,
    schema: shared.SchemaFile = None,
) -> None:
    """Find the best group for some tasks. Exits with 1 if there is none.

    Example: toss find rainfall snowfall -p 5 --hops 2 --tau 0.3
    """
    options = ask.options_of(locals())
    read_options(options)  # A slip is refused before any server is started.
    if html:
        check_writable(html)

    with toss_neo.connect(uri, user=user, database=database, schema=schema) as graph:
        if save is not None:
            graph._check_group_name(save)
        result = graph.find(**options)
        if save is not None and result.members:
            graph.save_group(save, result)
            tell("Saved", f"{save!r}. In Cypher it is (:TossGroup)-[:MEMBER]->().")
    if html:
        result.to_html(html)
    print_result(result, style)
    raise typer.Exit(0 if result.members else 1)


def print_result(result: toss_neo.Result, style: Format) -> None:
    """Write a result to standard output."""
    from toss_neo.report import json, rows, terminal, words

    if style is Format.JSON:
        print(json.dumps(result.to_dict(), indent=2))
    elif style is Format.CSV:
        print(rows.result_to_csv(result), end="")
        if result.status != "optimal":  # Rows cannot say this.
            tell("Note", " ".join(words.verdict(result)))
    else:
        terminal.show_result(result)
