"""What the commands share in writing: messages to standard error, and rows in any format."""

import sys
from collections.abc import Mapping, Sequence
from enum import StrEnum
from typing import Annotated, Any

import typer


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"
    CSV = "csv"


FormatOption = Annotated[
    Format, typer.Option("--format", help="How to write the result.", rich_help_panel="Output")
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
