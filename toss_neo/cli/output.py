"""What the commands share in writing: messages, rows in any format, and a search's progress."""

import sys
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from enum import StrEnum
from pathlib import Path
from time import monotonic
from typing import Annotated, Any

import typer

from toss_neo import Progress
from toss_neo.report import words
from toss_neo.report.files import check_writable

_QUIET_SECONDS = 1
_MOST_SHOWN = 30  # A display that is taller than the terminal cannot be erased.


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


class PlanFormat(StrEnum):
    """A group has a place on the map, which other rows have not."""

    TABLE = "table"
    JSON = "json"
    CSV = "csv"
    GEOJSON = "geojson"
    CYPHER = "cypher"


def _writable(path: Path | None) -> Path | None:
    if path:
        check_writable(path)
    return path


_FORMAT = typer.Option("--format", help="How to write the result.", rich_help_panel="Output")
FormatOption = Annotated[Format, _FORMAT]
PlanFormatOption = Annotated[PlanFormat, _FORMAT]
HtmlOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Also write a report with a map, to print.",
        callback=_writable,
        rich_help_panel="Output",
    ),
]


def tell(kind: str, message: str) -> None:
    """Write an error, a warning or a note to standard error."""
    from toss_neo.report.screen import inert

    print(f"{kind}:", "\n".join(map(inert, message.split("\n"))), file=sys.stderr)


def print_rows(columns: Sequence[str], rows: Sequence[Mapping[str, Any]], style: Format) -> None:
    """Write rows to standard output. In CSV a list is one cell of JSON."""
    from toss_neo.report.json import dumps, plain
    from toss_neo.report.rows import to_csv
    from toss_neo.report.terminal import show_rows

    cells = [[plain(row[column]) for column in columns] for row in rows]
    if style is Format.JSON:
        print(dumps(rows, indent=2))
    elif style is Format.CSV:
        flat = ([dumps(c) if isinstance(c, list | dict) else c for c in row] for row in cells)
        print(to_csv(columns, flat), end="")
    else:
        show_rows(columns, cells)


@contextmanager
def watching() -> Iterator[Callable[[Progress], None] | None]:
    """A function for `watch`, if a person is watching. Its display ends with the block."""
    if not sys.stderr.isatty():
        yield None
        return
    started = monotonic()
    latest: list[Progress] = []

    def watch(progress: Progress) -> None:
        latest[:] = [progress]

    def lines() -> Any:
        from rich.text import Text

        from toss_neo.report.screen import inert

        shown = Text.assemble((f"Searching for {monotonic() - started:.0f} s. ", "bold"))
        for progress in latest[:]:
            more = ["..."] * (len(progress.members) > _MOST_SHOWN)
            members = inert(", ".join(map(str, [*progress.members[:_MOST_SHOWN], *more])))
            shown.append(words.progress(progress)).append(f"\n{members}" * bool(members), "cyan")
        return shown.append("\nCtrl-C stops it, and gives the best so far.", "dim")

    def show() -> None:
        from rich.console import Console
        from rich.live import Live

        console = Console(stderr=True)
        live = Live(console=console, get_renderable=lines, transient=True, redirect_stdout=False)
        showing.enter_context(live)

    with ExitStack() as showing:
        timer = threading.Timer(_QUIET_SECONDS, show)
        timer.start()
        try:
            yield watch
        finally:
            timer.cancel()
            timer.join()
