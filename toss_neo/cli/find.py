"""`toss find`: one query."""

from typing import Annotated

import typer

import toss_neo
from toss_neo.cli.flags import Flags, Keywords, SearchFlags, with_flags
from toss_neo.cli.output import HtmlOption, PlanFormat, PlanFormatOption, tell, watching
from toss_neo.errors import InputError
from toss_neo.query.request import Request


@with_flags
def find(
    question: Annotated[Keywords, Flags(Request)],
    style: PlanFormatOption = PlanFormat.TABLE,
    html: HtmlOption = None,
    save: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Also store it in Neo4j.", rich_help_panel="Output"),
    ] = None,
    budget_slip: Annotated[str | None, typer.Option("--budget", hidden=True)] = None,
    *,
    connection: SearchFlags,
) -> None:
    """Find the best group for some tasks. Exits with 1 if there is none.

    Example: toss find rainfall snowfall -p 5 --hops 2 --tau 0.3
    """
    if budget_slip is not None:
        raise InputError("A budget is a limit on a property's total, as in --total 'price<=300'.")
    Request.read(question)  # A slip is refused before any server is started.

    with toss_neo.connect(**connection) as graph:
        if save is not None:
            graph.check_group_name(save)
        with watching() as watch:
            result = graph.find(**question, watch=watch)
        if save is not None and result.members:
            graph.save_group(save, result)
            tell("Saved", f"{save!r}. In Cypher it is (:TossGroup)-[:MEMBER]->().")
        elif save is not None:
            tell("Note", f"There is no group, so nothing was saved as {save!r}.")
        if html:
            result.to_html(html)
        print_result(graph, result, style)
    raise typer.Exit(0 if result.members else 1)


def print_result(graph: "toss_neo.Graph", result: toss_neo.Result, style: PlanFormat) -> None:
    """Write a result to standard output."""
    from toss_neo.report import json, rows, terminal, words

    if style is PlanFormat.TABLE:
        terminal.show_result(result)
    elif style is PlanFormat.JSON:
        print(json.dumps(result.to_dict(), indent=2))
    else:
        if style is PlanFormat.CSV:
            print(rows.result_to_csv(result), end="")
        elif style is PlanFormat.GEOJSON:
            print(json.dumps(result.to_geojson()))
        elif result.members:
            print(graph.cypher_for(result))
        if result.status != "optimal":  # These formats cannot say this.
            tell("Note", " ".join(words.verdict(result)))
