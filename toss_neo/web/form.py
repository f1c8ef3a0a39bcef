"""A question as the page's form and its address hold it: for each option, the texts of its flag.

The page never reads a value. It sends these texts, so a slip gets the command line's message.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, Literal

from pydantic import BaseModel

from toss_neo import InputError
from toss_neo.options import Option, Options
from toss_neo.options.kinds import Choice, Several
from toss_neo.options.values import nearest
from toss_neo.query.request import Request

Form = dict[str, list[str]]

OPTIONS = {name: one for name, one in Request.definitions().items() if one.flags or one.positional}


class Field(BaseModel):
    """One option, as the page offers it."""

    name: str
    flag: str
    section: str | None
    common: bool
    help: str
    control: Literal["switch", "choice", "list", "number", "text"]
    metavar: str | None
    default: str | None
    choices: list[str]


def fields() -> list[Field]:
    """Every option of `toss find` that is part of the question."""
    return list(map(_field, OPTIONS.values()))


def keywords_in(form: Mapping[str, Sequence[str]]) -> dict[str, Any]:
    """The keywords of `Graph.find`, not yet checked."""
    keywords: dict[str, Any] = {}
    for name, texts in form.items():
        if name not in OPTIONS:
            raise InputError(f"There is no option {name!r}.{nearest(name, OPTIONS)}")
        if texts:
            option = OPTIONS[name]
            value = option.kind.from_flag(option.flag, _typed(option, texts))
            keywords |= value if isinstance(value, Several) else {name: value}
    return keywords


def form_of(request: Options) -> Form:
    """The form that `keywords_in` reads back as this query or request."""
    used = request.in_use()
    form = {
        name: OPTIONS[name].kind.to_flag(value) for name, value in used.items() if name in OPTIONS
    }
    if "min_size" in used:
        form["size"] = [f"{used['min_size']}..{used['size']}"]
    return form


def _field(option: Option) -> Field:
    kind = option.kind
    controls: dict[Any, Any] = {bool: "switch", list[str]: "list", int: "number", float: "number"}
    plain = isinstance(option.default, str | int | float)
    return Field(
        name=option.name,
        flag=option.flags[0] if option.flags else "",
        section=option.section,
        common=option.common or option.positional,
        help=option.help,
        control="choice" if isinstance(kind, Choice) else controls.get(kind.flag_type, "text"),
        metavar=kind.metavar,
        default=kind.to_flag(option.default)[0] if plain else None,
        choices=list(kind.words) if isinstance(kind, Choice) else [],
    )


def _typed(option: Option, texts: Sequence[str]) -> Any:
    """What typer would make of the texts. One that is no number stays, for the check to refuse."""
    wanted, text = option.kind.flag_type, texts[-1]
    if wanted == list[str]:
        return list(texts)
    if wanted is bool:
        return {"true": True, "false": False}.get(text, text)
    for number in (int, float) if wanted in (int, float) else ():
        with suppress(ValueError):
            return number(text)
    return text
