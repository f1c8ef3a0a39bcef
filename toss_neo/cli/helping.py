"""Help that names values in plain words, where typer would show Python's types."""

from typing import Any

from typer.core import TyperGroup

_WORDS = {"int": "N", "float": "NUMBER", "str": "TEXT", "path": "PATH", "bool": ""}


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
