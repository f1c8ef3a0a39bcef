"""Write comparisons as a Cypher predicate on a node or a relationship.

A predicate may run for each of a million edges, and Neo4j takes a second to plan a long one, so it
holds only the cases that its values need. Keys are quoted, and values are parameters.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from typing import Any, NamedTuple

from toss_neo.query.comparisons import Comparison, Value
from toss_neo.store.session.database import Row
from toss_neo.store.session.statements import quote
from toss_neo.text.dates import When, in_utc
from toss_neo.text.kinds import Kind

Clause = Sequence[Comparison]  # It holds if one of them does.
_Tests = list[tuple[str, str]]  # For each of those, its key and its test of a stored value.

# These stand for the variable and for a stored value. No key holds a null character.
_IT, _STORED = "\0variable\0", "\0stored\0"
_EITHER_WAY = "coalesce(CASE WHEN back THEN {reverse} END, {own})"
# NaN is how data frames write a gap. Null is of every type, so it takes the first branch too.
_ABSENT = f"CASE WHEN {_STORED} IS :: FLOAT THEN coalesce(isNaN({_STORED}), true) ELSE false END"
_IS_A_NUMBER = "item IS :: INTEGER | FLOAT"
_HAS_NO_ZONE = "item IS :: DATE | LOCAL DATETIME | LOCAL TIME"
# Neo4j tells equal instants apart by their zones, so zoned times are compared in UTC.
_IN_UTC = "datetime({datetime: item, timezone: 'Z'})"
# From here up a stored number counts milliseconds. In seconds it would be the year 5138.
MILLISECONDS_FROM = 10**11
# What follows the date in ISO 8601 text. Neo4j would fail on a time that it cannot read.
_CLOCK = r"[T ](?:[01]\d|2[0-3])(?::[0-5]\d(?::[0-5]\d(?:[.,]\d{1,9})?)?)?"
_ZONE = r"(?:Z| UTC|[+-](?:0\d|1[0-7])(?::?[0-5]\d)?)(?:\[.*\])?"
ISO_TEXT = re.compile(rf"\d{{4}}-\d\d-\d\d(?:{_CLOCK}(?:{_ZONE})?)?")


class Context(NamedTuple):
    """What gives values their meaning.

    Attributes:
        kinds: How an import found each property to be written.
        timeless: The properties that hold no times, beside which `now` is text.
    """

    now: datetime
    kinds: Mapping[str, Kind] = {}
    timeless: Collection[str] = ()

    def kind(self, comparison: Comparison) -> Kind:
        """That of a comparison's property."""
        return self.kinds.get(comparison.key) or Kind.parse(None)


@dataclass(frozen=True)
class Condition:
    """A predicate that is true or false, and never null. With no comparisons it is true.

    Two conditions are equal if their text and their parameters are.
    """

    _text: str = "true"
    parameters: Mapping[str, Any] = field(default_factory=dict, compare=False)
    key: str = ""

    def on(self, variable: str) -> str:
        """The predicate on this variable."""
        return self._text.replace(_IT, variable)

    def __invert__(self) -> "Condition":
        return Condition(f"(NOT {self._text})", self.parameters, f"NOT {self.key}")


def on_objects(clauses: Sequence[Clause], context: Context, name: str) -> Condition:
    """That a node passes every clause. The names of the parameters begin with `name`."""
    tests, parameters = _tests(clauses, context, name)
    return _written(_all(tests, "{own}"), parameters)


def on_links(clauses: Sequence[Clause], context: Context, name: str) -> Condition:
    """That both directions of a link pass every clause, or one does if it is one-way."""
    tests, parameters = _tests(clauses, context, name)
    if not tests:
        return Condition()
    keys = dict.fromkeys(key for some in tests for key, _ in some)
    alike = " AND ".join(f"{_reverse(key)} IS NULL" for key in keys)
    passing = f"size([back IN [false, true] WHERE {_all(tests, _EITHER_WAY)}])"
    enough = f"CASE WHEN {_IT}.toss_one_way = true THEN 1 ELSE 2 END"
    text = f"CASE WHEN {alike} THEN {_all(tests, '{own}')} ELSE {passing} >= {enough} END"
    return _written(text, parameters)


def _written(text: str, parameters: Row) -> Condition:
    if not text:
        return Condition()
    return Condition(f"coalesce({text}, false)", parameters, f"{text} {parameters}")


def _all(tests: Sequence[_Tests], stored: str) -> str:
    """Join the tests, each applied to `stored`: the key's `{own}` value, or its `{reverse}` one."""

    def applied(key: str, test: str) -> str:
        own = f"{_IT}.{quote(key)}"
        return test.replace(_STORED, stored.format(own=own, reverse=_reverse(key)))

    return " AND ".join(f"({' OR '.join(applied(*one) for one in some)})" for some in tests)


def _reverse(key: str) -> str:
    return f"{_IT}.{quote(f'toss_reverse_{key}')}"


def _tests(clauses: Sequence[Clause], context: Context, name: str) -> tuple[list[_Tests], Row]:
    """The tests of each clause, and the parameters of them all."""
    tests: list[_Tests] = [[] for _ in clauses]
    parameters: Row = {}
    numbered = ((some, one) for some, clause in zip(tests, clauses, strict=True) for one in clause)
    for at, (some, comparison) in enumerate(numbered):
        write = _order if comparison.orders else _equality if comparison.values else _presence
        test, values = write(comparison, context, f"${name}_{at}")
        some.append((comparison.key, test))
        parameters |= {f"{name}_{at}{suffix}": value for suffix, value in values.items()}
    return tests, parameters


def _presence(comparison: Comparison, context: Context, parameter: str) -> tuple[str, Row]:
    """A label, a type or a property is there, or is not."""
    test = f"{_IT}:{quote(comparison.key)}" if comparison.is_about_a_label else _ABSENT
    return f"NOT {test}" if "not" in comparison.operator else test, {}


def _order(comparison: Comparison, context: Context, parameter: str) -> tuple[str, Row]:
    """A stored number is ordered beside a number, a time beside a time, and the rest as text."""
    (value,), operator, kind = comparison.values, comparison.operator, context.kind(comparison)
    if value.is_plain_number:  # As text "900" is greater than "1700", so text never passes.
        return f"{_STORED} {operator} {parameter}", {"": value.number(kind)}
    # Beside times, "unknown" must not pass for later than "now-2h".
    as_text = not comparison.uses_now or comparison.key in context.timeless
    parameters: Row = {"": value.text if as_text else None, "_number": value.number(kind)}
    items, cases = f"[{_STORED}]", {_IS_A_NUMBER: f"item {operator} {parameter}_number"}
    whens = value.whens(kind, context.now)
    times = _times(whens, round_up=operator in ("<", ">="))
    if whens:
        cases["item IS :: ZONED DATETIME"] = f"{_IN_UTC} {operator} {parameter}_zoned"
        cases[_HAS_NO_ZONE] = f"any(side IN {parameter}_times WHERE item {operator} side)"
        parameters["_zoned"] = times.pop("ZONED DATETIME")
        parameters["_times"] = list(filter(None, times.values()))
    if instant := value.instant(kind, context.now):
        cases[_IS_A_NUMBER] += f"[toInteger(abs(item) >= {MILLISECONDS_FROM})]"
        parameters["_number"] = _since_1970(instant)
        items, patterns = _with_text_read(items, [instant], parameter)
        # What is still ISO text is a date alone, or so far off that its own order is right.
        cases[f"item =~ {parameter}_dated"] = f"item {operator} {parameter}_day"
        parameters |= patterns | {"_dated": ISO_TEXT.pattern, "_day": times["DATE"].isoformat()}
    branches = " ".join(f"WHEN {test} THEN {outcome}" for test, outcome in cases.items())
    otherwise = f"toStringOrNull(item) {operator} {parameter}"
    return f"any(item IN {items} WHERE CASE {branches} ELSE {otherwise} END)", parameters


def _equality(comparison: Comparison, context: Context, parameter: str) -> tuple[str, Row]:
    """A stored value, or an item of a stored list, is one of the things that a value can be."""
    kind, now = context.kind(comparison), context.now
    meanings = [one for value in comparison.values for one in _meanings(value, kind, now)]
    found, stored, more = f"item IN {parameter}", f"[] + {_STORED}", Row()
    if any(isinstance(one, datetime) for one in meanings):
        found += (
            f" OR CASE WHEN item IS :: ZONED DATETIME THEN {_IN_UTC} IN {parameter} ELSE false END"
        )
    if instants := [*filter(None, (value.instant(kind, now) for value in comparison.values))]:
        stored, more = _with_text_read(stored, instants, parameter)
    if any(re.match(r"P[-\dT]|point\(|[+-]?\d+[-:]\d", value.text) for value in comparison.values):
        # A duration, a point or a time that we cannot read still equals Neo4j's text for it.
        found += f" OR coalesce(toStringOrNull(item) IN {parameter}, false)"
    quantifier = f"NOT {_ABSENT} AND none" if comparison.negated else "any"
    return f"{quantifier}(item IN {stored} WHERE {found})", {"": meanings} | more


def _meanings(value: Value, kind: Kind, now: datetime) -> list[Any]:
    down, up = (_times(value.whens(kind, now), round_up=round_up) for round_up in (False, True))
    times = [down[name] for name in down if down[name] == up[name]]
    if instant := value.instant(kind, now):
        seconds, milliseconds = _since_1970(instant)
        times += [day.isoformat() for day in times if type(day) is date]
        times += [seconds] * (abs(seconds) < MILLISECONDS_FROM)
        times += [milliseconds] * (abs(milliseconds) >= MILLISECONDS_FROM)
    return [
        one for one in (value.text, value.number(kind), value.truth(), *times) if one is not None
    ]


def _with_text_read(items: str, instants: Sequence[datetime], parameter: str) -> tuple[str, Row]:
    """A list with each ISO text that is within a day of some instant read as the time it names.

    Farther off no zone can make a difference, so reading, which is slow, is spared.
    """
    ordinals = {one.toordinal() + step for one in instants for step in (-1, 0, 1)}
    days = [str(date.fromordinal(n)) for n in sorted(ordinals) if 0 < n <= date.max.toordinal()]
    local = f"(?:{'|'.join(days)}){_CLOCK}"
    spelt = "replace(replace(split(one, '[')[0], ' UTC', 'Z'), ' ', 'T')"
    read = (
        f"CASE WHEN NOT coalesce({parameter}_iso[0] < one < {parameter}_iso[1], false) THEN one "
        f"WHEN one =~ {parameter}_iso[2] THEN localdatetime({spelt}) "
        f"WHEN one =~ {parameter}_iso[3] THEN datetime({spelt}) ELSE one END"
    )
    return f"[one IN {items} | {read}]", {"_iso": [days[0], f"{days[-1]}U", local, local + _ZONE]}


def _since_1970(instant: datetime) -> list[float]:
    """In seconds, and in milliseconds."""
    since = instant - datetime(1970, 1, 1, tzinfo=UTC)
    return [since / timedelta(seconds=1), since / timedelta(milliseconds=1)]


def _times(whens: Sequence[When], *, round_up: bool) -> Row:
    """A time in each of Neo4j's types, which compare only with their own. None where it has none.

    As a date, a time after midnight is rounded to one of the days around it.
    """
    times: Row = dict.fromkeys(["DATE", "LOCAL DATETIME", "ZONED DATETIME", "LOCAL TIME"])
    if len(whens) != 1:
        return times
    if isinstance(whens[0], time):
        return times | {"LOCAL TIME": whens[0]}
    moment = in_utc(whens[0])
    late = round_up and moment.time() > time() and moment.date() < date.max
    day = moment.date() + timedelta(days=late)
    return times | {
        "DATE": day,
        "LOCAL DATETIME": moment.replace(tzinfo=None),
        "ZONED DATETIME": moment,
    }
