"""Check single values that come from a command line, a JSON line or a data frame."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from numbers import Integral, Real
from reprlib import repr as brief
from typing import Any

from toss_neo import limits
from toss_neo.errors import InputError


def whole(name: str, value: Any, least: int, most: int) -> int:
    """`value` as an integer from `least` to `most`. A data frame's 5.0 counts as 5."""
    if not (_is_number(value) and least <= value <= most and value == int(value)):
        raise InputError(
            f"{name} must be a whole number from {least} to {most:,}, not {brief(value)}."
        )
    return int(value)


def number(name: str, value: Any, least: float, most: float) -> float:
    """`value` as a float from `least` to `most`. NaN is in no range."""
    if not (_is_number(value) and least <= value <= most):
        raise InputError(f"{name} must be a number from {least:g} to {most:g}, not {brief(value)}.")
    return float(value)


def flag(name: str, value: Any) -> bool:
    """`value` as a truth value. The text "false" is refused, since Python reads it as true."""
    if isinstance(value, Iterable) or value not in (True, False):
        raise InputError(f"{name} must be true or false, not {brief(value)}.")
    return bool(value)


def names(name: str, value: Any) -> tuple[str, ...]:
    """One id or several, as distinct texts in their order. The integer 7 is the id "7"."""
    if hasattr(value, "columns"):  # Iterating a data frame would give the names of its columns.
        raise InputError(f"{name} takes one column of ids, such as frame['id'], not a whole frame.")
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    texts = []
    for item in value if several else [value]:
        if not (isinstance(item, str | Integral) and not isinstance(item, bool)):
            raise InputError(f"{name} takes text or whole numbers, not {brief(item)}.")
        text = str(item)
        if len(text) > limits.MAX_FIELD_CHARS:
            raise InputError(f"{name} takes at most {limits.MAX_FIELD_CHARS:,} characters a value.")
        try:
            text.encode()
        except UnicodeEncodeError:
            raise InputError(f"{name} has {brief(text)}, which is not valid Unicode.") from None
        texts.append(text)
    return tuple(dict.fromkeys(texts))


def nearest(wrong: str, known: Iterable[str]) -> str:
    """A sentence that offers the known names nearest to a wrong one, or nothing."""
    folded = {name.casefold(): name for name in sorted(known, reverse=True)}
    wanted = wrong.casefold()[: limits.MAX_ID_CHARS]
    close = get_close_matches(wanted, folded, n=3)
    close += sorted((name for name in folded if wanted in name and name not in close), key=len)
    offers = " or ".join(repr(folded[name]) for name in close[:3])
    return f" Did you mean {offers}?" if offers else ""


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)
