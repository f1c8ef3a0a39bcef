"""Values that a program wrote as text, with or without a word on their type."""

import re
from collections.abc import Collection
from typing import Any

# Not `007`, `+4917...` or a serial of 16 digits, which would lose something as numbers.
_NUMBER = re.compile(r"\s*-?(?:0|[1-9]\d{0,14})(\.\d*)?([eE][+-]?\d{1,2})?\s*", re.ASCII)
_BOOLEANS = {"true": True, "false": False, "1": True, "0": False}
_WHOLE = {"int", "integer", "long", "short", "byte", "biginteger"}
_NUMERIC = {"float", "double", "bigdecimal", *_WHOLE}


def declared_value(text: str, kind: str) -> Any:
    """Text as the type that its file declares. Raise `ValueError` if it is not of that type."""
    if kind != "boolean" and kind not in _NUMERIC:
        return text or None
    if not (text := text.strip()):
        return None
    if kind == "boolean":
        if text.lower() not in _BOOLEANS:
            raise ValueError(text)
        return _BOOLEANS[text.lower()]
    return int(text) if kind in _WHOLE and text.lstrip("+-").isdecimal() else float(text)


def plain_kind(texts: Collection[str]) -> str:
    """The type to read texts as that have none, or only that of a string."""
    if all(map(_NUMBER.fullmatch, texts)):
        return "long"
    return (
        "boolean" if all(text.strip().lower() in ("true", "false") for text in texts) else "string"
    )
