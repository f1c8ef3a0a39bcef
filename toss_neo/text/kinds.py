"""How a property was written in its file, which its stored values no longer show."""

from typing import NamedTuple, Self

LINK_PREFIX = "link:"


class Kind(NamedTuple):
    """What an import found a column to be. It is stored as text, such as `money:$`.

    Attributes:
        name: `money`, `percent`, `unit`, `date`, `datetime`, `time`, or `number` for bare
            numbers with a decimal comma. Blank if none is known.
        detail: The currency, the unit, or the order of day, month and year, such as `dmy`.
        decimal: The decimal mark.

    >>> Kind.parse("unit:km"), str(Kind("money", "€", ","))
    (Kind(name='unit', detail='km', decimal='.'), 'money:€:,')
    """

    name: str = ""
    detail: str = ""
    decimal: str = "."

    @classmethod
    def parse(cls, stored: object) -> Self:
        """The kind that `str` wrote. Anything else is no kind."""
        if isinstance(stored, cls):
            return stored
        name, detail, decimal, *_ = [
            *(stored if isinstance(stored, str) else "").split(":"),
            "",
            "",
        ]
        return cls(name, detail, "," if decimal == "," else ".")

    def __str__(self) -> str:
        return ":".join(self).removesuffix(":.").removesuffix(":")

    @property
    def unit(self) -> str:
        """What stood beside each number: a currency, a unit, `%`, or nothing."""
        return "%" if self.name == "percent" else self.detail * (self.name in ("money", "unit"))
