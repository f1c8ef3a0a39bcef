"""`toss sweep`: one query over a range of one parameter."""

from pathlib import Path
from typing import Annotated

import typer

import toss_neo
from toss_neo.cli.flags import Flags, Keywords, SearchFlags, with_flags
from toss_neo.cli.output import Format, FormatOption, print_rows, watching
from toss_neo.errors import InputError
from toss_neo.query.request import Request
from toss_neo.report.plot import check_plot
from toss_neo.results.sweep import parse_range, varied


@with_flags
def sweep(
    question: Annotated[
        Keywords, Flags(Request, without=["top", "overlap", "explain"], defaults={"size": None})
    ],
    vary: Annotated[
        str,
        typer.Option(
            metavar="NAME=VALUES",
            help="A number of the query and its values, as in hops=1..4, p=3,5,8, "
            "tau=0..0.5:0.1, radius=10,20,40 or total:price=500..1500:100.",
        ),
    ],
    style: FormatOption = Format.TABLE,
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Also draw it: PNG, SVG or PDF.", rich_help_panel="Output"
        ),
    ] = None,
    *,
    connection: SearchFlags,
) -> None:
    """See what one more hop or member buys: the best objective over a range.

    Example: toss sweep rainfall snowfall -p 5 --vary hops=1..4
    """
    parameter, values = parse_range(vary)
    if question.get(parameter) and (flag := Request.definitions()[parameter].flag):
        raise InputError(f"--vary sets the {parameter}, so leave out {flag}.")
    for value in values:  # A slip is refused before any server is started.
        Request.read(question | varied(question, parameter, value))
    if plot:
        check_plot(plot)

    with toss_neo.connect(**connection) as graph, watching() as watch:
        swept = graph.sweep(vary=parameter, values=values, **question, watch=watch)
    if plot:
        swept.plot(plot)
    rows = swept.to_dicts()
    sums = list(rows[0])[list(rows[0]).index("seconds") + 1 :]
    brief = [parameter, "status", "objective", "gain", *sums, "members"]
    print_rows(brief if style is Format.TABLE else list(rows[0]), rows, style)
