"""What typing one more text into a list of the form does.

On the command line each repeat of a flag adds a rule. In a form, a second budget means the new one.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

from toss_neo import InputError
from toss_neo.options.kinds import NumberByName, Texts
from toss_neo.query.comparisons import alternatives, number_for
from toss_neo.query.kinds import parse_quota
from toss_neo.query.totals import parse_total, written_limit
from toss_neo.web.form import OPTIONS, keywords_in

_MONEY = ("price", "cost")


def entered(
    name: str, texts: Sequence[str], text: str, numeric: Callable[[], Sequence[str]]
) -> list[str]:
    """An option's texts with a new one, which replaces any that limits the same thing.

    `numeric` lists the objects' numeric properties, for a budget that is a bare amount.
    """
    if name == "total" and number_for(text) is not None:
        text = _budget(texts, numeric) + text
    value = keywords_in({name: [text]}).get(name)
    OPTIONS[name].checked(value)
    subject = _subject(name, text)
    others = [one for one in texts if _subject(name, one) != subject]
    if isinstance(OPTIONS[name].kind, NumberByName):  # A bare number stands for every name.
        others = [one for one in others if subject and _subject(name, one)]
    return [*others, text]


def _budget(totals: Sequence[str], numeric: Callable[[], Sequence[str]]) -> str:
    """The start of the one limit that a bare amount can mean, such as `price<=`."""
    starts = [text.strip().removesuffix(written_limit(text)) for text in totals]
    if len(upper := [start for start in starts if start.rstrip().endswith("<=")]) == 1:
        return upper[0]
    keys = numeric()
    if len(money := [key for key in keys if key.lower() in _MONEY]) == 1:
        return f"{money[0]}<="
    raise InputError(f"Say what is limited, as in {next(iter(keys), 'price')}<=900.")


def _subject(name: str, text: str) -> object:
    """What a text sets. Two texts with the same subject are the old and the new value of it."""
    kind = OPTIONS[name].kind
    if isinstance(kind, NumberByName):
        return text.rpartition("=")[0]
    parse = kind.each if isinstance(kind, Texts) else None
    with suppress(InputError):  # An address can hold any text.
        if parse is parse_total:
            return parse_total(text)[:2]
        if parse is parse_quota:
            return parse_quota(text)[1]
        if parse is alternatives:
            first, *others = alternatives(text)
            return (first.key, first.operator[0]) if first.orders and not others else text
    return text
