"""The kinds of value that an option takes: how each is checked, and how a flag spells it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from reprlib import repr as brief
from typing import Any, ClassVar

from toss_neo.errors import InputError
from toss_neo.options import values


@dataclass(frozen=True)
class Kind:
    """Any value, taken as it is. On the command line it is text.

    Attributes:
        metavar: What `--help` calls the value.
    """

    flag_type: ClassVar[Any] = str
    takes_none: ClassVar[bool] = False

    _: KW_ONLY
    metavar: str | None = None

    def check(self, name: str, value: Any) -> Any:
        """The value as it is kept, or an `InputError` that shows a good one."""
        return value

    def empty(self) -> Any:
        """What is kept of an option that defaults to None and was not given."""
        return None

    def from_flag(self, flag: str, given: Any) -> Any:
        """The Python value for what the command line gave, which is of `flag_type`."""
        return given

    def to_flag(self, value: Any) -> list[str]:
        """The text of each flag that gives this value, with all its digits."""
        if isinstance(value, Mapping):
            return [f"{key}={_text(number)}" for key, number in value.items()]
        repeats = isinstance(value, tuple) and self.flag_type == list[str]
        return list(map(_text, value)) if repeats else [_text(value)]


@dataclass(frozen=True)
class Switch(Kind):
    """True or false."""

    flag_type = bool

    def check(self, name: str, value: Any) -> bool:
        return values.flag(name, value)


@dataclass(frozen=True)
class Whole(Kind):
    """A whole number in a range."""

    flag_type = int

    least: int
    most: int

    def check(self, name: str, value: Any) -> int:
        return values.whole(name, value, self.least, self.most)


@dataclass(frozen=True)
class WholeOrUnlimited(Whole):
    """The same, or no limit: None in Python, and 0 on the command line."""

    takes_none = True

    def from_flag(self, flag: str, given: int) -> int | None:
        return given or None

    def to_flag(self, value: int | None) -> list[str]:
        return [str(value or 0)]


@dataclass(frozen=True)
class Number(Kind):
    """A number in a range."""

    flag_type = float

    least: float
    most: float

    def check(self, name: str, value: Any) -> float:
        return values.number(name, value, self.least, self.most)


@dataclass(frozen=True)
class Choice(Kind):
    """One of a few words."""

    words: Sequence[str]

    def __post_init__(self) -> None:
        object.__setattr__(self, "metavar", self.metavar or "|".join(self.words))

    def check(self, name: str, value: Any) -> str:
        if not isinstance(value, str) or value not in self.words:
            known = ", ".join(map(repr, self.words))
            raise InputError(f"{name} takes one of {known}, not {brief(value)}.")
        return value


@dataclass(frozen=True)
class File(Kind):
    """The path of a file or a folder."""

    flag_type = Path


@dataclass(frozen=True)
class Function(Kind):
    """Something to call. Only Python can give one."""

    def check(self, name: str, value: Any) -> Any:
        if not callable(value):
            raise InputError(f"{name} takes a function, not {brief(value)}.")
        return value


@dataclass(frozen=True)
class Text(Kind):
    """One text, such as the name of a property."""

    def check(self, name: str, value: Any) -> str:
        if not isinstance(value, str) or not value:
            raise InputError(f"{name} takes one name, not {brief(value)}.")
        return values.names(name, value)[0]


@dataclass(frozen=True)
class Texts(Kind):
    """One text or several, such as ids, each of which passes `each`. Its flag can be repeated."""

    flag_type = list[str]

    each: Callable[[str], object] | None = None

    def check(self, name: str, value: Any) -> tuple[str, ...]:
        texts = values.names(name, value)
        if self.each:
            for text in texts:
                self.each(text)
        return texts


@dataclass(frozen=True)
class NumberByName(Kind):
    """A mapping of names to numbers. Its flag can be repeated, each time as `NAME=NUMBER`.

    Attributes:
        what: What one of the numbers is, as in "The weight of".
        example: A value of the flag, to show in an error.
    """

    flag_type = list[str]

    number: Kind
    what: str
    example: str

    def empty(self) -> Any:
        return {}

    def check(self, name: str, value: Any) -> Any:
        if not isinstance(value, Mapping):
            raise InputError(f"{name} must map names to numbers, not {brief(value)}.")
        return {
            values.names(name, str(key))[0]: self.number.check(f"{self.what} {key!r}", number)
            for key, number in value.items()
        }

    def from_flag(self, flag: str, given: list[str]) -> Any:
        numbers: dict[str, float] = {}
        for text in given:
            key, _, number = text.rpartition("=")
            if key in numbers:
                raise InputError(f"{flag} names {key!r} twice. Give it one number.")
            try:
                numbers[key] = float(number if key else "")
            except ValueError:
                raise InputError(
                    f"Cannot read {flag} {text!r}. Write it as {self.example}."
                ) from None
        return numbers


class Several(dict[str, Any]):
    """What `Kind.from_flag` returns when one flag sets several options."""


def _text(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)
