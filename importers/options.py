"""What a user can say about their tables, where guessing cannot tell."""

import codecs
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from toss_neo.errors import InputError
from toss_neo.importers.link_rules import Links
from toss_neo.importers.sheets.sheet import TableName
from toss_neo.importers.vocabulary import ROLES

Columns = Mapping[str, str | int]
TaskColumns = Mapping[str, str] | Collection[str]
Unknown = Literal["refuse", "add", "drop"]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The keywords of `read_tables`, checked. Its docstring says what each one means."""

    links: Links | None = None
    columns: Columns = field(default_factory=dict)
    tasks: Mapping[str, str] = field(default_factory=dict)
    unknown: Unknown = "refuse"
    percent: bool = False
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    no_header: Collection[str] = ()

    def __post_init__(self) -> None:
        for role in self.columns:
            _check_choice("--column", role, ROLES)
        for table in self.no_header:
            _check_choice("--no-header", table, get_args(TableName))
        _check_choice("--unknown", self.unknown, get_args(Unknown))
        if self.decimal is not None:
            _check_choice("--decimal", self.decimal, [".", ","])
        if self.links is not None and not isinstance(self.links, Links):
            raise InputError("links takes one of Within, Nearest, ClosestShare and LinkQuality.")
        mark = self.delimiter
        if mark is not None and (len(mark) != 1 or not mark.isascii() or mark in '"\r\n\0'):
            raise InputError(f"--delimiter takes one character, tab or space, not {mark!r}.")
        if self.encoding is not None:
            try:
                "".encode(codecs.lookup(self.encoding).name)
            except (LookupError, ValueError):
                raise InputError(
                    f"--encoding {self.encoding!r} is unknown. Try utf-8, utf-16 or cp1252."
                ) from None


def task_columns(tasks: TaskColumns | None) -> dict[str, str]:
    """Map each task to its column. A plain list names columns that are their own tasks."""
    if isinstance(tasks, Mapping):
        return dict(tasks)
    return {name: name for name in ([tasks] if isinstance(tasks, str) else tasks or ())}


def _check_choice(flag: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"{flag} takes one of {', '.join(map(repr, choices))}, not {value!r}.")
