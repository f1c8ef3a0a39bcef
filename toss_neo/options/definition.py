"""An option's one definition: its name, type, default, check, help, flag and methods."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import MISSING, dataclass, field, fields, replace
from functools import cache
from inspect import Parameter
from typing import (
    TYPE_CHECKING,
    Any,
    Generic,
    Self,
    TypeVar,
    dataclass_transform,
    get_args,
    get_origin,
)

from toss_neo.errors import InputError
from toss_neo.options.kinds import Kind
from toss_neo.options.values import nearest

REQUIRED = Parameter.empty
T = TypeVar("T")
Given = TypeVar("Given")
Kept = TypeVar("Kept")


class Converted(Generic[Given, Kept]):
    """The type of an option that is given in one form and kept in another."""

    if TYPE_CHECKING:

        def __get__(self, instance: object, owner: object = None) -> Kept: ...

        def __set__(self, instance: object, value: Given) -> None: ...


@dataclass(frozen=True)
class Option:
    """All that is known about one option.

    Attributes:
        kind: Checks a value, and reads one from a flag.
        help: Whole sentences that suit both `--help` and a docstring.
        flags: Its spellings on the command line. With none it is an argument there, if it is
            positional, and is otherwise for Python alone.
        section: The heading that `--help` lists it under.
        common: Whether most people need it, so that `--help` and the page show it first.
        symbol: The paper's letter for it, which `toss batch` and JSON results use.
        called: What an error calls it, where that is not its name.
        methods: The methods that honour it, or None if all do.
        phrase: Says a value in words, for the heading of a result. A rule has its own.
        variable: The environment variable that stands in for its flag.
        given_as: The Python type that a caller gives.
    """

    kind: Kind
    help: str
    flags: tuple[str, ...] = ()
    section: str | None = None
    common: bool = False
    symbol: str | None = None
    called: str | None = None
    methods: Collection[str] | None = None
    phrase: Callable[[Any], str] | None = None
    variable: str | None = None
    name: str = ""
    default: Any = REQUIRED
    positional: bool = False
    given_as: Any = Any

    @property
    def flag(self) -> str:
        """Its main flag, or its name if it has none."""
        return self.flags[0] if self.flags else self.name

    def checked(self, value: Any) -> Any:
        """The value as it is kept. None stands for the default, unless it has a meaning."""
        if value is None and not self.kind.takes_none:
            if self.default is REQUIRED:
                raise InputError(f"{self.called or self.name} is missing. Give it a value.")
            value = self.kind.empty() if self.default is None else self.default
        return None if value is None else self.kind.check(self.called or self.name, value)


def option(
    kind: Kind, flags: str = "", *, default: Any = REQUIRED, kw_only: bool = True, **details: Any
) -> Any:
    """Define an option, as a field. `details` are the other attributes of `Option`."""
    defined = Option(
        kind, flags=tuple(flags.split()), default=default, positional=not kw_only, **details
    )
    default = MISSING if default is REQUIRED else default
    return field(default=default, kw_only=kw_only, metadata={"option": defined})


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(option,))
def options(cls: type[T]) -> type[T]:
    """Make a frozen dataclass of a subclass of `Options`."""
    return dataclass(frozen=True, kw_only=True)(cls)


@options
class Options:
    """Values that have passed their options' checks. A subclass adds checks across options."""

    def __post_init__(self) -> None:
        for name, defined in self.definitions().items():
            object.__setattr__(self, name, defined.checked(getattr(self, name)))

    @classmethod
    @cache
    def definitions(cls) -> Mapping[str, Option]:
        """Each option, by name, in the order of the class."""
        return {
            one.name: replace(one.metadata["option"], name=one.name, given_as=_given_as(one.type))
            for one in fields(cls)
        }

    @classmethod
    def read(cls, given: Mapping[str, Any]) -> Self:
        """Check values by name, where a wrong or missing name is the user's slip and no bug."""
        known = cls.definitions()
        if stray := sorted(given.keys() - known.keys()):
            raise InputError(f"There is no option {stray[0]!r}.{nearest(stray[0], known)}")
        required = {name: None for name, defined in known.items() if defined.default is REQUIRED}
        return cls(**{**required, **given})

    def in_use(self) -> dict[str, Any]:
        """The values that differ from their defaults."""
        return {
            name: value
            for name, defined in self.definitions().items()
            if (value := getattr(self, name)) is not defined.default
            and (defined.default is REQUIRED or value != defined.checked(defined.default))
        }

    def part(self, kind: "type[T]") -> T:
        """These values as an instance of a base class. They are not checked a second time."""
        assert issubclass(kind, Options)
        found = object.__new__(kind)
        vars(found).update((name, getattr(self, name)) for name in kind.definitions())
        return found


def _given_as(annotation: Any) -> Any:
    return get_args(annotation)[0] if get_origin(annotation) is Converted else annotation
