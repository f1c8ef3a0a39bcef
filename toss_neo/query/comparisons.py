"""Read a comparison such as `price<=$900` or `zone in north,south`, as an import reads a cell."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from reprlib import repr as brief
from typing import Any, NamedTuple

from toss_neo.errors import InputError
from toss_neo.text.dates import When, in_utc, read_when
from toss_neo.text.kinds import Kind
from toss_neo.text.quantities import Quantity, read_quantity, show_number, stored_number

_KEY = r"(?:`(?P<quoted>(?:[^`]|``)+)`\s*|(?P<key>[^<>=!`]+))"
_WITH_A_SIGN = re.compile(_KEY + r"(?P<operator><=|>=|!=|<>|==|=|<|>)(?P<value>.*)", re.DOTALL)
_NULL = re.compile(r"\sis\s{1,9}(not\s{1,9})?null$", re.IGNORECASE)
_LABEL = re.compile(r"(?P<not>not\s{0,9})?:" + _KEY, re.IGNORECASE)
_QUOTED_NAME = re.compile(r"(?:not\s*)?:?(?:`[^`]*`)+", re.IGNORECASE)
# A quote opens only where a value can begin, so the one in O'Brien does not.
_OR = re.compile(r"""`[^`]*`|(?<=[<>=,(\[\s])(?:'[^']*'|"[^"]*")|(?P<or>\sor\s)""", re.IGNORECASE)
_MOST_ALTERNATIVES = 100
_IN = re.compile(r"\s(not\s{1,9})?in(?=[\s(\[])", re.IGNORECASE)
_ITEM = re.compile(r"""\s*('[^']*'\s*|"[^"]*"\s*|[^,]*)(?:,|$)""")
_NUMBER = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_INTEGER = re.compile(r"[+-]?\d{1,19}", re.ASCII)
_JOINED = re.compile(r"\s(?:and|or)\s(?:[^<>=]*[<>=]|(?:not\s+)?:\w|.*\sis (?:not )?null$)", re.I)
_JOINED_TO_KEY = re.compile(r"(?:\sis (?:not )?null|^(?:not\s+)?:\S+)\s+and\s", re.IGNORECASE)
_NOW = re.compile(r"now(?: ?([+-]) ?(\d{1,12}(?:\.\d{1,6})?) ?(s|min|h|d|w))?", re.I | re.ASCII)
_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400, "w": 604_800}
_FARTHEST_SECONDS = 1000 * 365 * 86_400
_SPELLINGS = {"==": "=", "<>": "!="}
_TRUTH = {"true": True, "yes": True, "false": False, "no": False}


class Value(NamedTuple):
    """One value of a comparison, as it was written. What it means depends on the property."""

    text: str
    quoted: bool = False

    @property
    def offset(self) -> timedelta | None:
        """How far it is from the present, if it is written like `now` or `now-2h`."""
        if self.quoted or not (found := _NOW.fullmatch(self.text)):
            return None
        seconds = float(found[1] + found[2]) * _SECONDS[found[3].lower()] if found[1] else 0
        if abs(seconds) > _FARTHEST_SECONDS:
            raise InputError(f"{self.text} is more than 1,000 years away. Check its unit.")
        return timedelta(seconds=seconds)

    @property
    def is_plain_number(self) -> bool:
        """Whether it is a number with no unit and no thousands separator."""
        return not self.quoted and bool(_NUMBER.fullmatch(self.text))

    def number(self, kind: Kind) -> int | float | None:
        """The number that it is beside a property of this kind, in that property's unit."""
        if self.is_plain_number:
            fits = _INTEGER.fullmatch(self.text) and abs(int(self.text)) < 2**63
            return int(self.text) if fits else float(self.text)
        quantity = read_quantity(self.text)
        # In quotes it is text, unless an import made numbers of just such text.
        if quantity is None or (self.quoted and not kind.unit):
            return None
        number = _number(quantity, kind)
        return None if number is None else stored_number(number)

    def instant(self, kind: Kind, now: datetime) -> datetime | None:
        """The one instant that it is, to compare with times that are stored as numbers or text."""
        whens = self.whens(kind, now)
        known = len(whens) == 1 and not self.quoted
        return in_utc(whens[0]) if known and isinstance(whens[0], date) else None

    def whens(self, kind: Kind, now: datetime) -> list[When]:
        """The dates or times that it can be. There are several if day and month could swap."""
        if (offset := self.offset) is not None:
            return [now + offset]
        order = kind.detail if kind.name in ("date", "datetime") else ""
        fits = read_when(self.text, order)
        return [fits[order]] if order in fits else list(dict.fromkeys(fits.values()))

    def truth(self) -> bool | None:
        """The boolean that it is."""
        return _TRUTH.get(self.text.lower())


class Comparison(NamedTuple):
    """A property, an operator, and its value.

    Only `in` and `not in` can have several values, and `is null` and `is not null` have none. Nor
    have `:` and `not :`, whose `key` is a node's label or a link's type.
    """

    key: str
    operator: str
    values: tuple[Value, ...] = ()

    @property
    def is_about_a_label(self) -> bool:
        """Whether it reads no property."""
        return self.operator.endswith(":")

    @property
    def uses_now(self) -> bool:
        """Whether what passes it changes as time goes by."""
        return any(value.offset is not None for value in self.values)

    @property
    def orders(self) -> bool:
        """Whether it asks for less or more, and not for equality."""
        return self.operator in ("<", "<=", ">", ">=")

    @property
    def negated(self) -> bool:
        """Whether it passes what equals none of its values."""
        return self.operator in ("!=", "not in")


@lru_cache(maxsize=256)
def alternatives(source: str) -> tuple[Comparison, ...]:
    """Read one comparison, or several with `or` between them.

    The word joins only whole comparisons. Anywhere else it is part of a value or a key.

    >>> [one.operator for one in alternatives("end is null or end>now or not :Retired")]
    ['is null', '>', 'not :']
    >>> alternatives("genre=rock or roll")[0].values[0].text
    'rock or roll'
    """
    return tuple(map(parse_comparison, sides_of(source)))


def sides_of(source: str) -> list[str]:
    """The text of each of its alternatives."""
    words = [found.span() for found in _OR.finditer(source) if found["or"]]
    if len(words) >= _MOST_ALTERNATIVES:
        raise InputError(
            f"A comparison has at most {_MOST_ALTERNATIVES} alternatives. List the values of one "
            "property with `in`, as in 'zone in north,south'."
        )
    sides, start = [], 0
    ends = [*(begin for begin, _ in words), len(source)][1:]
    for (before, after), end in zip(words, ends, strict=True):
        if _is_whole(source[start:before]) and _is_whole(source[after:end]):
            sides.append(source[start:before])
            start = after
    return [*sides, source[start:]]


def all_of(sources: Sequence[str]) -> str:
    """Several comparisons as one phrase.

    >>> all_of(["a=1 or b=2", "c=3"])
    '(a=1 or b=2) and c=3'
    """
    several = len(sources) > 1
    return " and ".join(f"({one})" if several and alternatives(one)[1:] else one for one in sources)


def parse_comparison(source: str) -> Comparison:
    """Read `PROPERTY OPERATOR VALUE`, `PROPERTY is null` or `:LABEL`.

    >>> parse_comparison("elevation >= 1700")[:2]
    ('elevation', '>=')
    >>> [value.text for value in parse_comparison("zone not in north, 'a,b'").values]
    ['north', 'a,b']
    """
    text, values = source.strip(), tuple[Value, ...]()
    found = _WITH_A_SIGN.fullmatch(text)
    word = _IN.search(text, name.end() if (name := _QUOTED_NAME.match(text)) else 0)
    null = _NULL.search(text)
    if null and (key := re.fullmatch(_KEY, text[: null.start()])):
        operator, word = "is not null" if null[1] else "is null", None
    # In `built in=2020` the word is part of the key, and in `zone in 'a=b'` it is not.
    elif word and (not found or re.search(r"['\",]", text[word.end() : found.start("operator")])):
        key = re.fullmatch(_KEY, text[: word.start()])
        operator, values = "not in" if word[1] else "in", _listed(text[word.end() :], source)
        key = key if values else None
    elif key := _LABEL.fullmatch(text):
        operator = "not :" if key["not"] else ":"
    else:
        written = found["value"].strip() if found else ""
        key = found if written[:1] not in "<>=" else None
        operator = _SPELLINGS.get(found["operator"], found["operator"]) if found else ""
        values = (_value(written),)
    if not key or Value("") in values or "\0" in key[0]:
        raise InputError(
            f"Cannot read the comparison {brief(source)}. Write a property, an operator and a "
            "value, as in 'elevation>=1700' or 'zone in north,south'. The operators are "
            "=, !=, <, <=, >, >=, in and not in. 'end is null' and ':Label' are comparisons too."
        )
    parts = [value.text[:1000] for value in values if not value.quoted]
    if key is not found:  # As in `zone in a and role in b`.
        parts = [_IN.sub("=", part) for part in parts]
    elif word:  # As in `zone in a and floor=2`.
        parts.append(text[word.end() : key.end("operator")][:1000])
    if any(map(_JOINED.search, parts)) or _JOINED_TO_KEY.search(text[: max(key.end("key"), 0)]):
        raise InputError(
            f"{brief(source)} holds more than one comparison. Give the option once for each, "
            "or put the value in quotes."
        )
    return Comparison((key["quoted"] or key["key"].strip()).replace("``", "`"), operator, values)


def number_for(text: str, kind: object = None) -> Decimal | None:
    """The number that `text` is, on the scale on which an import stores it.

    Given a property's `kind`, it is in that property's unit, or None if it cannot be.

    >>> number_for("$1,200"), number_for("50%"), number_for("2 h", "unit:min"), number_for("x")
    (Decimal('1200'), Decimal('0.5'), Decimal('120'), None)
    """
    text = text.strip()
    if _NUMBER.fullmatch(text) and not re.search(r"[eE][+-]?\d{4}", text):
        return Decimal(text)
    quantity = read_quantity(text)
    return None if quantity is None else _number(quantity, Kind.parse(kind))


def shown(value: Any, kind: object = None) -> str:
    """A stored value as a person would write it, with the unit that its `kind` names.

    >>> shown(1200, "money:$"), shown(0.9, "percent"), shown(12.0, "unit:km")
    ('$1,200', '90%', '12 km')
    """
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float | Decimal):
        return show_number(value, Kind.parse(kind))
    return str(value.isoformat() if hasattr(value, "isoformat") else value)


def _is_whole(text: str) -> bool:
    try:
        parse_comparison(text)
    except InputError:
        return False
    return True


def _number(quantity: Quantity, kind: Kind) -> Decimal | None:
    """Read it with the decimal mark of the property's file, or else with the other."""
    number = quantity.number(kind.decimal, kind.unit)
    other = "," if kind.decimal == "." else "."
    return quantity.number(other, kind.unit) if number is None else number


def _value(text: str) -> Value:
    if len(text) > 1 and text[0] in "'\"" and text.find(text[0], 1) == len(text) - 1:
        return Value(text[1:-1], quoted=True)
    return Value(text)


def _listed(text: str, source: str) -> tuple[Value, ...]:
    text = text.strip()
    if text[:1] + text[-1:] in ("[]", "()"):
        text = text[1:-1]
    if re.search(r"(?:^|,)\s*[$€£¥]\d{1,3},\d{3}\b", text):
        raise InputError(
            f"In {brief(source)} each comma ends a value. Leave out the commas between thousands."
        )
    items = _ITEM.findall(text)[:-1]  # The pattern also matches the nothing at the end.
    return tuple(dict.fromkeys(_value(item.strip()) for item in items))
