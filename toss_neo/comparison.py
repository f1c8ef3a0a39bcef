"""Parse one `--where` comparison into parameters for `cypher/where.cypher`."""

import re
from reprlib import repr as brief
from typing import NamedTuple

from toss_neo.errors import InputError

_COMPARISON = re.compile(
    r"(?:`(?P<quoted>[^`]+)`\s*|(?P<key>[^<>=!`]+))(?P<operator><=|>=|!=|<>|==|=|<|>)(?P<value>.*)",
    re.DOTALL,
)
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_INTEGER = re.compile(r"[+-]?\d{1,19}", re.ASCII)
_JOINED = re.compile(r"\s(?:and|or)\s[^<>=]*[<>=]", re.IGNORECASE)
_SPELLINGS = {"==": "=", "<>": "!="}


class Comparison(NamedTuple):
    """A stored number is compared with `number`, and anything else with `text`."""

    key: str
    operator: str
    number: float | None
    text: str | None


def parse_comparison(source: str) -> Comparison:
    """Read `PROPERTY OPERATOR VALUE`. A value in quotes is text, whatever it looks like.

    >>> parse_comparison("elevation >= 1700")
    Comparison(key='elevation', operator='>=', number=1700, text=None)
    >>> parse_comparison("model = '007'")
    Comparison(key='model', operator='=', number=None, text='007')
    """
    found = _COMPARISON.fullmatch(source.strip())
    value = found["value"].strip() if found else ""
    if not found or not value or value[0] in "<>=":
        raise InputError(
            f"Cannot read the comparison {brief(source)}. Write a property, one of "
            "= != < <= > >=, and a value, as in --where 'elevation>=1700'."
        )
    key = found["quoted"] or found["key"].strip()
    operator = _SPELLINGS.get(found["operator"], found["operator"])
    if len(value) > 1 and value[0] in "'\"" and value.find(value[0], 1) == len(value) - 1:
        return Comparison(key, operator, None, value[1:-1])
    if _JOINED.search(value[:1000]):
        raise InputError(
            f"{brief(source)} holds more than one comparison. Give --where once for each, "
            "or put the value in quotes."
        )
    if not _NUMBER.fullmatch(value):
        return Comparison(key, operator, None, value)
    fits = _INTEGER.fullmatch(value) and abs(int(value)) < 2**63
    # As text "900" is greater than "1700", so a number orders stored numbers only.
    text = value if operator in ("=", "!=") else None
    return Comparison(key, operator, int(value) if fits else float(value), text)
