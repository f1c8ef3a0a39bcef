"""The kinds of value that only the import options take."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, get_args

from toss_neo.errors import InputError
from toss_neo.importers.link_rules import Links
from toss_neo.importers.vocabulary import ROLES, TableName
from toss_neo.options.kinds import Choice, Kind, Texts


@dataclass(frozen=True)
class TaskColumns(Kind):
    """The column of each task. A plain list names columns that are their own tasks."""

    flag_type = list[str]

    def empty(self) -> dict[str, Any]:
        return {}

    def check(self, name: str, value: Any) -> dict[str, Any]:
        if isinstance(value, Mapping):
            return dict(value)
        return {column: column for column in ([value] if isinstance(value, str) else value)}

    def from_flag(self, flag: str, given: list[str]) -> dict[str, str]:
        found: dict[str, str] = {}
        for text in given:
            name, _, value = text.partition("=")
            if found.setdefault(name, value or name) != (value or name):
                raise InputError(f"{flag} gives {name!r} twice. Keep one.")
        return found


@dataclass(frozen=True)
class RoleColumns(TaskColumns):
    """The column of each role, by its name or its number."""

    def check(self, name: str, value: Any) -> dict[str, Any]:
        return {Choice(list(ROLES)).check(name, role): value[role] for role in value}

    def from_flag(self, flag: str, given: list[str]) -> dict[str, str]:
        for text in given:
            if "=" not in text:
                raise InputError(f"{flag} takes ROLE=NAME, as in source=caller, not {text!r}.")
        return super().from_flag(flag, given)


@dataclass(frozen=True)
class TableNames(Texts):
    """Some of the tables, by name."""

    def check(self, name: str, value: Any) -> tuple[str, ...]:
        tables = super().check(name, value)
        return tuple(Choice(get_args(TableName)).check(name, table) for table in tables)


@dataclass(frozen=True)
class LinkRule(Kind):
    """A way to make social edges."""

    def check(self, name: str, value: Any) -> Links:
        if not isinstance(value, Links):
            raise InputError(
                f"{name} takes one of Within, Nearest, ClosestShare, LinkQuality, LinkDistance "
                "and Sharing."
            )
        return value


@dataclass(frozen=True)
class Delimiter(Kind):
    """The character between fields. The flag takes the words tab and space too."""

    def check(self, name: str, value: Any) -> Any:
        if len(value) != 1 or not value.isascii() or value in '"\r\n\0':
            raise InputError(f"{name} takes one character, tab or space, not {value!r}.")
        return value

    def from_flag(self, flag: str, given: str) -> str:
        return {"tab": "\t", "\\t": "\t", "space": " "}.get(given, given)


@dataclass(frozen=True)
class Encoding(Kind):
    """The name of a text encoding."""

    def check(self, name: str, value: Any) -> Any:
        try:
            "".encode(codecs.lookup(value).name)
        except (LookupError, ValueError):
            raise InputError(f"{name} {value!r} is unknown. Try utf-8, utf-16 or cp1252.") from None
        return value


@dataclass(frozen=True)
class Files(Kind):
    """The path of one file or of several. Its flag can be repeated."""

    flag_type = list[str]

    def empty(self) -> tuple[Path, ...]:
        return ()

    def check(self, name: str, value: Any) -> tuple[Path, ...]:
        paths = value if isinstance(value, list | tuple) else [value]
        for path in paths:
            if not isinstance(path, str | PathLike):
                raise InputError(
                    f"{name} takes a path or a list of paths, not {type(path).__name__}. "
                    "For a DataFrame, use from_frames."
                )
        return tuple(dict.fromkeys(map(Path, paths)))
