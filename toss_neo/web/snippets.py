"""A question as a command line and as Python, to paste. Users' text stays text in both."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from toss_neo.connection import Connection
from toss_neo.query.request import Request
from toss_neo.query.sites import plain
from toss_neo.web.form import OPTIONS, Form, form_of
from toss_neo.web.site_files import file_name

_WIDTH = 60


@dataclass(frozen=True)
class _File:
    name: str
    weight: Sequence[str]

    def __repr__(self) -> str:
        return f"read_sites({', '.join(map(repr, [self.name, *self.weight]))})"


def of_question(request: Request, asked: Form, connection: Mapping[str, str]) -> dict[str, str]:
    """The `command` and the `python` of a request. They name the file of sites in `asked`."""
    form, keywords = form_of(request), request.in_use()
    if name := file_name("".join(asked.get("sites", [])[-1:])):
        weight = asked.get("site_weight", [])[-1:]
        form |= {"sites": [name], "site_weight": weight}
        keywords["sites"] = _File(name, weight)
    tasks = keywords.pop("tasks", ())
    return {
        "command": command_line("find", tasks, form, connection),
        "python": python("find", tasks, keywords, connection),
    }


def command_line(
    command: str, arguments: Sequence[str], form: Form, connection: Mapping[str, str]
) -> str:
    """A line for a POSIX shell."""
    flags = []
    for name, texts in form.items():
        option = OPTIONS[name]
        if option.kind.flag_type is bool:
            flags.append(option.flag if texts == ["true"] else f"--no-{option.flag[2:]}")
        elif option.flags:
            flags += [word for text in texts for word in _flag(option.flag, text)]
    for name, text in connection.items():
        flags += _flag(Connection.definitions()[name].flag, text)
    looks_like_a_flag = any(argument.startswith("-") for argument in arguments)
    words = [*flags, "--", *arguments] if looks_like_a_flag else [*arguments, *flags]
    return f"toss {command} {shlex.join(words)}"


def python(
    method: str, argument: Any, keywords: Mapping[str, Any], connection: Mapping[str, str]
) -> str:
    """A script that calls a method of `Graph`."""
    parts = [_literal(argument), *(f"{name}={_literal(one)}" for name, one in keywords.items())]
    inside = ", ".join(parts)
    if len(inside) > _WIDTH - len(method):
        inside = "".join(f"\n        {part}," for part in parts) + "\n    "
    opened = ", ".join(f"{name}={text!r}" for name, text in connection.items())
    reader = "from toss_neo.importers import read_sites\n" * isinstance(
        keywords.get("sites"), _File
    )
    return (
        f"import toss_neo\n{reader}\nwith toss_neo.connect({opened}) as graph:\n"
        f"    result = graph.{method}({inside})\nprint(result)\n"
    )


def _flag(flag: str, text: str) -> list[str]:
    return [f"{flag}={text}"] if text.startswith("-") else [flag, text]


def _literal(value: Any) -> str:
    return repr(list(map(plain, value)) if isinstance(value, tuple) else value)
