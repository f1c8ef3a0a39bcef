"""Turn the options of a class into the flags of a command, with help in plain words."""

import inspect
import sys
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from functools import wraps
from itertools import takewhile
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from toss_neo.cli import completion
from toss_neo.cli.output import tell
from toss_neo.connection import Connection
from toss_neo.options import Option, Options
from toss_neo.options.kinds import Several

Keywords = dict[str, Any]
_WORDS = {"int": "N", "float": "NUMBER", "str": "TEXT", "path": "PATH", "bool": ""}


@dataclass(frozen=True, eq=False)
class Flags:
    """Marks a parameter that stands for the flags of `kind`, and gets their values by name.

    Attributes:
        without: The options that this command does not take.
        only: The options that it takes, if that is quicker to say.
        defaults: This command's own defaults, by option.
    """

    kind: type[Options]
    without: Collection[str] = ()
    only: Collection[str] | None = None
    defaults: Mapping[str, Any] = field(default_factory=dict)

    def options(self) -> list[Option]:
        """The options that the command line can give."""
        return [
            option
            for name, option in self.kind.definitions().items()
            if (option.flags or option.positional)
            and name not in self.without
            and (self.only is None or name in self.only)
        ]


SearchFlags = Annotated[Keywords, Flags(Connection)]
# For commands that have no later query to keep anything for.
ConnectionFlags = Annotated[Keywords, Flags(Connection, without=["cache_mb"])]
# For commands that work on the stored form, whatever TOSS_SCHEMA says.
ServerFlags = Annotated[Keywords, Flags(Connection, without=["schema", "cache_mb"])]


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Show typer a flag for each option, in place of each parameter that is marked `Flags`."""
    marked: dict[str, Flags] = {}
    parameters = []
    for name, parameter in inspect.signature(command).parameters.items():
        mark = getattr(parameter.annotation, "__metadata__", [None])[0]
        if isinstance(mark, Flags):
            marked[name] = mark
            parameters += [_parameter(option, mark) for option in mark.options()]
        else:
            parameters.append(parameter.replace(kind=parameter.KEYWORD_ONLY))

    parameters.append(
        inspect.Parameter("context", inspect.Parameter.KEYWORD_ONLY, annotation=typer.Context)
    )

    @wraps(command)
    def run(context: typer.Context, **given: Any) -> None:
        _warn_of_repeats(context)
        for name, mark in marked.items():
            keywords: Keywords = {}
            for option in mark.options():
                if (text := given.pop(option.name)) is not None:
                    value = option.kind.from_flag(option.flag, text)
                    keywords |= value if isinstance(value, Several) else {option.name: value}
            given[name] = _with_sites_read(keywords)
        command(**given)

    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def _with_sites_read(keywords: Keywords) -> Keywords:
    """Only a flag may name a file: a request over HTTP must not make the server read one."""
    if not isinstance(path := keywords.get("sites"), Path):
        return keywords
    from toss_neo.importers import read_sites

    sites = read_sites(path, keywords.get("site_weight"))
    return keywords | {"sites": sites, "site_weight": None}


def _warn_of_repeats(context: typer.Context) -> None:
    """A flag that takes one value keeps the last that it is given, which must not go unseen."""
    typed = [word.partition("=")[0] for word in takewhile("--".__ne__, sys.argv[1:])]
    for parameter in context.command.params:
        single = not (parameter.multiple or getattr(parameter, "is_flag", True))
        if single and (times := sum(map(typed.count, parameter.opts))) > 1:
            flag = parameter.opts[0]
            tell("Warning", f"{flag} is given {times} times, and only the last counts.")


def _parameter(option: Option, mark: Flags) -> inspect.Parameter:
    kind, default = option.kind, mark.defaults.get(option.name, option.default)
    repeats = kind.flag_type == list[str]
    details: dict[str, Any] = {
        "help": option.help + " Repeatable." * (repeats and bool(option.flags)),
        "metavar": kind.metavar,
        "show_default": bool(default) and default is not inspect.Parameter.empty,
    }
    if option.name == "tasks":
        details["autocompletion"] = completion.tasks
    flags = list(option.flags)
    if default is True:
        flags[0] += f"/--no-{flags[0].removeprefix('--')}"
    if flags:
        shown = typer.Option(
            *flags,
            rich_help_panel="To begin with" if option.common else option.section,
            envvar=option.variable,
            **details,
        )
    else:
        shown = typer.Argument(**details)
    if repeats:
        default = None
    return inspect.Parameter(
        option.name,
        inspect.Parameter.KEYWORD_ONLY,
        default=default,
        annotation=Annotated[kind.flag_type | None if default is None else kind.flag_type, shown],
    )


class PlainGroup(TyperGroup):
    """The root of the commands. Typer has no setting for this, and itself adds some options."""

    def __init__(self, **arguments: Any) -> None:
        super().__init__(**arguments)
        _use_plain_words(self)


def _use_plain_words(command: Any) -> None:
    format_help = command.format_help

    def format_plainly(context: Any, formatter: Any) -> None:
        for parameter in command.get_params(context):
            if hasattr(parameter, "display_type_rich"):  # Older versions use plain words.
                word = _word(parameter, parameter.display_type_rich(ctx=context) or "")
                parameter.display_type_rich = lambda ctx, word=word: word
        format_help(context, formatter)

    command.format_help = format_plainly
    for child in getattr(command, "commands", {}).values():
        _use_plain_words(child)


def _word(parameter: Any, shown: str) -> str:
    if parameter.param_type_name == "argument":  # Its name stands beside it.
        return ""
    if not shown.startswith("<"):
        return shown
    name = shown.strip("<>.").removeprefix("list[").removesuffix("]")
    return _WORDS.get(name.lower(), name)
