"""Give a function the options of a class as named, typed and documented keywords.

Type checkers and editors take the keywords from the class, through `ParamSpec`. `help()` and
notebooks take them from the signature and the docstring that are made here.
"""

import inspect
import textwrap
from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from toss_neo.options.definition import Option, Options

P = ParamSpec("P")
Self = TypeVar("Self")
Checked = TypeVar("Checked", bound=Options)
Returned = TypeVar("Returned")


def keywords_of(
    kind: Callable[P, Checked],
) -> Callable[[Callable[[Checked], Returned]], Callable[P, Returned]]:
    """Callers give the options of `kind`, and the function gets them checked, as one object."""
    return lambda function: _taking(kind, function, [])


def method_keywords_of(
    kind: Callable[P, Checked],
) -> Callable[[Callable[[Self, Checked], Returned]], Callable[Concatenate[Self, P], Returned]]:
    """`keywords_of` for a method."""
    this = inspect.Parameter("self", inspect.Parameter.POSITIONAL_OR_KEYWORD)
    return lambda method: _taking(kind, method, [this])


def _taking(
    kind: Callable[..., Options], function: Callable[..., Any], leading: list[inspect.Parameter]
) -> Callable[..., Any]:
    defined = cast("type[Options]", kind).definitions().values()
    ordered = sorted(defined, key=lambda option: not option.positional)
    signature = inspect.Signature(
        [*leading, *map(_parameter, ordered)], return_annotation=function.__annotations__["return"]
    )

    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            given = signature.bind(*arguments, **keywords).arguments
        except TypeError as error:
            raise TypeError(f"{function.__qualname__}() {error}") from None
        first = [given.pop(parameter.name) for parameter in leading]
        return function(*first, kind(**given))

    for name in ("__module__", "__name__", "__qualname__"):
        setattr(call, name, getattr(function, name))
    call.__doc__ = _with_arguments(inspect.getdoc(function) or "", ordered)
    call.__annotations__ = {option.name: option.given_as for option in ordered}
    call.__annotations__["return"] = signature.return_annotation
    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


def _parameter(option: Option) -> inspect.Parameter:
    kinds = inspect.Parameter
    return inspect.Parameter(
        option.name,
        kinds.POSITIONAL_OR_KEYWORD if option.positional else kinds.KEYWORD_ONLY,
        default=option.default,
        annotation=option.given_as,
    )


def _with_arguments(docstring: str, ordered: list[Option]) -> str:
    entries = (
        textwrap.fill(
            f"{option.name}: {option.help}", 92, initial_indent=" " * 4, subsequent_indent=" " * 8
        )
        for option in ordered
    )
    return "\n".join([docstring, "", "Args:", *entries])
