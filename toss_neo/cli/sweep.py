"""`toss sweep`: one query over a range of one parameter."""

import re
from decimal import Decimal
from pathlib import Path
from typing import Annotated

import typer

import toss_neo
from toss_neo.cli.flags import ConnectionFlags, Flags, Keywords, with_flags
from toss_neo.cli.output import Format, FormatOption, print_rows
from toss_neo.errors import InputError
from toss_neo.limits import MAX_SWEEP
from toss_neo.report.plot import check_plot
from toss_neo.request import Request
from toss_neo.varying import parameter_named, varied

_NUMBER = r"(-?\d{1,15}(?:\.\d{1,9})?|\.\d{1,9})"
_RANGE = re.compile(rf"{_NUMBER}(?:\.\.{_NUMBER}(?::{_NUMBER})?)?", re.ASCII)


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
    connection: ConnectionFlags,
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

    with toss_neo.connect(**connection) as graph:
        swept = graph.sweep(vary=parameter, values=values, **question)
    if plot:
        swept.plot(plot)
    rows = swept.to_dicts()
    sums = list(rows[0])[list(rows[0]).index("seconds") + 1 :]
    brief = [parameter, "status", "objective", "gain", *sums, "members"]
    print_rows(brief if style is Format.TABLE else list(rows[0]), rows, style)


def parse_range(text: str) -> tuple[str, list[float]]:
    """Read `NAME=` and then values or ranges `FIRST..LAST[:STEP]`, with commas between them.

    >>> parse_range("tau=0..0.2:0.1,0.5")
    ('tau', [0.0, 0.1, 0.2, 0.5])
    """
    name, _, spans = text.rpartition("=") if "=" in text else (text, "", "")
    parameter, values = parameter_named(name.strip()), list[float]()
    for span in spans.split(","):
        if not (found := _RANGE.fullmatch(span.strip())):
            raise InputError(f"Cannot read --vary {text!r}. Write it as hops=1..4 or p=3,5,8.")
        first, last = Decimal(found[1]), Decimal(found[2] or found[1])
        step = Decimal(found[3] or ("0.1" if parameter == "tau" else 1))
        if not step or last < first:
            raise InputError(f"The range {span!r} must rise, by a step above 0.")
        count = int((last - first) / step) + 1
        if len(values) + count > MAX_SWEEP:
            raise InputError(f"--vary takes at most {MAX_SWEEP:,} values. Use a larger step.")
        values += [float(first + step * index) for index in range(count)]
    return parameter, values
