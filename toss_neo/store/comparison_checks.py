"""Say when a comparison cannot mean what it says, given the values that its property holds."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from difflib import get_close_matches
from itertools import filterfalse, islice
from reprlib import repr as brief
from typing import Any

from toss_neo.errors import InputError
from toss_neo.options.values import nearest
from toss_neo.query.comparisons import Comparison, Value, alternatives, shown
from toss_neo.store.diagnosis import some, unknown_property
from toss_neo.store.predicates import condition, kind_of
from toss_neo.store.session.conditions import ISO_TEXT, MILLISECONDS_FROM, Condition
from toss_neo.store.session.reader import Reader
from toss_neo.store.stored_values import ALL, SAMPLE, TIMES, About, Held, read_values
from toss_neo.text.dates import read_when
from toss_neo.text.kinds import Kind
from toss_neo.text.quantities import read_quantity

_EXAMPLES = 100  # As many as the Cypher files return.
# A limit that is an order of magnitude beyond every value is probably in another unit.
_FAR = 10
_COUNTED = 20_000  # Reading so many links costs about a round trip or two.
_FLAGS_THAT_SEE_RELAYS = ("--reach", "--relay-where")


def diagnose(
    reader: Reader, comparisons: Sequence[str], flag: str, about: About, holder: str = ""
) -> None:
    """Warn of each comparison that cannot mean what it says, or refuse it.

    A sample settles most cases. A suspicion starts a scan, which the first counterexample ends.
    `holder` is what the messages call one of the objects or links.
    """
    for source in comparisons:
        for comparison in alternatives(source):
            _Check(reader, comparison, source, flag, about, holder or about[:-1]).run()


def count_lacking_links(
    reader: Reader, comparisons: Sequence[str], flag: str, holder: str = "link"
) -> None:
    """Warn of the links that are dropped only because they lack a property."""
    sources = {}
    for source in comparisons:
        first, *others = alternatives(source)
        if first.values and all(one.values and one.key == first.key for one in others):
            sources[first.key] = source
    if not sources:
        return
    for row in reader.aside().rows("links_lacking", keys=[*sources], scanned=_COUNTED):
        key, lacking, cut_short = row["key"], row["lacking"], row["links"] == _COUNTED
        count = f"{lacking:,}" + f" of the first {_COUNTED:,}" * cut_short
        if lacking:
            reader.warn(
                f"{flag} drops {count} {holder}{'s' * (count != '1')} with no {key}. To keep such "
                f"{holder}s, write {f'{key} is null or {sources[key]}'[:200]!r}."
            )


class _Check:
    """The look at the stored values that one comparison needs."""

    def __init__(
        self,
        reader: Reader,
        comparison: Comparison,
        source: str,
        flag: str,
        about: About,
        holder: str,
    ) -> None:
        self._reader, self._flag, self._about = reader.aside(), flag, about
        self._comparison, self._alone = comparison, not alternatives(source)[1:]
        self._passes = condition(reader, [[comparison]], about, "passes")
        kind = kind_of(reader, comparison.key, about)
        self._misfits = Misfits(comparison, kind, reader.now, f"{flag} {source[:200]!r}", holder)

    def run(self) -> None:
        comparison, misfits, warn = self._comparison, self._misfits, self._reader.warn
        if comparison.is_about_a_label:
            self._check_label()
            return
        if not (sample := self._held(scanned=SAMPLE) or self._held(limit=1)):
            known = self._reader.one(f"{self._about[:-1]}_properties")["keys"]
            error = unknown_property(self._reader, misfits.holder, comparison.key, self._flag)
            self._report_unknown(str(error), known)
            return
        if not comparison.values:
            return
        for message in misfits.read_as_times(sample):
            warn(message)
        if not sample.passing and not self._held(self._passes, limit=1):
            if message := misfits.why_none_passes(self._held(), alone=self._alone):
                warn(message)
            return
        if misfits.far_outside(sample) and not self._held(~self._passes, limit=1):
            if message := misfits.far_outside(self._held()):
                warn(message)
        elif cause := misfits.misread(sample):
            warn(f"{misfits.name}: {cause}")
        for value, message in misfits.strays(sample):
            equal = Comparison(self._comparison.key, "=", (value,))
            if not self._held(condition(self._reader, [[equal]], self._about, "equal"), limit=1):
                warn(message)

    def _check_label(self) -> None:
        reader, name, links = self._reader, self._comparison.key, self._about == "links"
        known = reader.schema.social_types if links else reader.one("catalogue")["labels"]
        if name not in known:
            what = f"{self._misfits.holder} has the type" if links else "node has the label"
            offer = nearest(name, known) or f" They have: {some(known)}."
            self._report_unknown(f"No {what} {name[:200]!r} that {self._flag} names.{offer}", known)

    def _report_unknown(self, message: str, known: Sequence[str]) -> None:
        """A name that nothing has may be right, as `Retired` is until a device retires.

        It is refused if it looks like a slip, or if nothing could pass.
        """
        names, operator = [name.casefold() for name in known], self._comparison.operator
        key = self._comparison.key.casefold()
        near = get_close_matches(key, names, cutoff=0.8)
        slip = any(key == name or not key.endswith(name) for name in near)  # Inactive is no Active.
        if slip or (self._alone and operator not in ("is null", "not :")):
            raise InputError(message)
        self._reader.warn(message)

    def _held(
        self, wanted: Condition | None = None, *, scanned: int = ALL, limit: int = ALL
    ) -> Held:
        clauses = {"passes": self._passes} if self._comparison.values else {}
        clauses = {"wanted": wanted} if wanted else clauses
        key, relays = self._comparison.key, self._flag in _FLAGS_THAT_SEE_RELAYS
        return read_values(
            self._reader, self._about, key, scanned=scanned, limit=limit, relays=relays, **clauses
        )


@dataclass(frozen=True)
class Misfits:
    """The messages about one comparison.

    Attributes:
        name: The flag and the comparison, as the user wrote them.
        holder: What holds the property, such as `link`.
    """

    comparison: Comparison
    kind: Kind
    now: datetime
    name: str
    holder: str

    def why_none_passes(self, held: Held, *, alone: bool) -> str:
        """The cause. It is raised if the two sides are of types that never compare.

        Beside other alternatives, one that nothing passes is no fault unless it looks like a slip.
        """
        key, values = self.comparison.key, self.comparison.values
        if self.comparison.orders and values[0].is_plain_number and not held.of("NUMBER"):
            advice = "Store it as numbers, or put the value in quotes to compare it as text."
            if held.of(*TIMES):
                advice = "Write a date or a time, such as 2024-01-31 or 14:30."
            raise InputError(
                f"{key} holds no numbers, so it has no order beside {values[0].text[:50]}. "
                + (self._untyped(held) or advice)
            )
        no_number = not any(map(self._fits_numbers, values))
        if no_number and held.only("NUMBER") and not self.kind.detail:
            raise InputError(
                f"{key} holds numbers, and {brief(values[0].text)} is none. Write one like 1700.5."
            )
        cause = self._other_type(values[0], held) or self.misread(held)
        offer = "" if self.comparison.orders else nearest(values[0].text, held.texts)
        if not alone:
            return f"{self.name}: {cause or self._contents(held) + offer}" * bool(cause or offer)
        return f"No {self.holder} passes {self.name}: {cause or self._contents(held) + offer}"

    def read_as_times(self, held: Held) -> Iterator[str]:
        """How a time is compared with what Neo4j does not store as one."""
        key, values = self.comparison.key, self.comparison.values
        for value in values if held.has_times else ():
            if value.offset is None and not value.quoted and re.match(r"now ?[+-]", value.text):
                raise InputError(
                    f"Cannot read {brief(value.text)}. Write now, or an offset such as now-2h, in "
                    "s, min, h, d or w."
                )
        if not any(value.instant(self.kind, self.now) for value in values):
            return
        if self.comparison.orders and self.comparison.uses_now and held.only("BOOLEAN"):
            raise InputError(f"{key} holds true or false, and no times. Write {key}=false.")
        if held.of("NUMBER"):
            yield (
                f"{self.name}: {key} holds numbers, which are read as seconds since 1970, or as "
                "milliseconds from 1e11 up."
            )
        if any(map(ISO_TEXT.fullmatch, held.texts)):
            yield f"{self.name}: {key} holds text, which is read as ISO 8601, by default in UTC."

    def far_outside(self, held: Held) -> str:
        """A message if all pass, since the value is on another scale than the property."""
        numbers, (value, *_) = held.of("NUMBER"), self.comparison.values
        bound, least, most = value.number(self.kind), numbers.get("least"), numbers.get("most")
        if not (self.comparison.orders and bound and held.passing == len(held)) or least is None:
            return ""
        assert most is not None
        largest = max(abs(least), abs(most))
        far = (
            0 < largest * _FAR < abs(bound)
            or 0 < abs(bound) * _FAR < least
            or 0 <= least < most < 1 < bound
            or (self.kind.name == "percent" and most <= 1 < bound)
            or most < 0 < -most <= bound
        )
        if not far:
            return ""
        hint = f" For a percentage, write {value.text}%." * (
            self.kind.name == "percent" and value.is_plain_number
        )
        return f"Every {self.holder} passes {self.name}: {self._contents(held)}{hint}"

    def misread(self, held: Held) -> str:
        """Why some values pass or fail for another reason than the user has in mind, if they do."""
        key, (value, *_), numbers = self.comparison.key, self.comparison.values, held.of("NUMBER")
        quantity, whens = read_quantity(value.text), value.whens(self.kind, self.now)
        unit = quantity.unit if quantity and numbers and not self.kind.unit else ""
        # Beside the present, the zone of a whole day is hardly worth a warning.
        zoneless = held.of("LOCAL DATETIME", *["DATE"] * (value.offset is None))
        cause = ""
        if unit and quantity and quantity.kind().name != "money" and not value.quoted:
            if unit != "%" or (numbers["most"] or 0) > 1:
                number = shown(value.number(self.kind))
                cause = f"{key} has no known unit, so {value.text} is read as {number}."
                cause += " Write the bare number, on the property's own scale."
        elif whens and getattr(whens[0], "tzinfo", None) and zoneless:
            cause = f"{key} has no time zone, so it is taken to be in UTC."
        return self._misordered(value, held) if self.comparison.orders and not cause else cause

    def strays(self, held: Held) -> Iterator[tuple[Value, str]]:
        """The values that look as if nothing equals them, each with a message for that case."""
        if self.comparison.orders or self.comparison.operator == "=":
            return
        texts = held.texts
        known = {text.casefold() for text in texts} if len(texts) < _EXAMPLES else set()
        unseen = (value for value in self.comparison.values if value.text not in texts)
        for value in islice(unseen, 20):
            cause = self._other_type(value, held)
            if cause or get_close_matches(value.text.casefold(), known, cutoff=0.75):
                lack = f"no {self.holder} has {brief(value.text)} as its {self.comparison.key}"
                end = f", since {cause}" if cause else f".{nearest(value.text, texts)}"
                yield value, f"{self.name}: {lack}{end}"

    def _misordered(self, value: Value, held: Held) -> str:
        key, texts = self.comparison.key, held.of("STRING")
        if texts and value.is_plain_number:
            return (
                f"some {self.holder}s hold text as their {key}, such as "
                f"{brief(texts['examples'][0])}, and text never passes beside a number."
            )
        if texts and value.instant(self.kind, self.now) and held.has_times:
            fate = "is ordered letter by letter" if value.offset is None else "never passes"
            for text in filterfalse(ISO_TEXT.fullmatch, texts["examples"]):
                return f"{key} also holds text such as {brief(text)}, which is no time and {fate}."
        elif texts and not value.quoted:
            typed = read_quantity(value.text) or value.whens(self.kind, self.now)
            if advice := self._untyped(held) or (
                "Put the value in quotes if that is meant." if typed else ""
            ):
                return f"{key} is text, so it is ordered letter by letter. {advice}"
        if held.of("LIST"):
            return f"{key} holds lists, which have no order. Use =, != or in."
        if held.of("DURATION", "ZONED TIME") or (
            held.of(*TIMES) and not value.whens(self.kind, self.now)
        ):
            return "" if value.quoted else f"it orders {key} as text. {self._contents(held)}"
        return ""

    def _other_type(self, value: Value, held: Held) -> str:
        """Why `value` can be no value of the property at all, if so."""
        key, text, whens = self.comparison.key, brief(value.text), value.whens(self.kind, self.now)
        if held.only("NUMBER") and not self._fits_numbers(value):
            what = f"amounts in {self.kind.unit}" if self.kind.unit else "numbers"
            return f"{key} holds {what}, and {text} is none."
        if held.only(*TIMES) and len(whens) > 1:
            days = " or ".join(map(shown, whens))
            return f"{text} could be {days}. Write it in one of those ways."
        if held.only(*TIMES) and not whens:
            return f"{key} holds dates or times, and {text} is none. Write one like 2024-01-31."
        if held.only("BOOLEAN") and value.truth() is None:
            return f"{key} holds true or false, and {text} is neither."
        moments = held.only("LOCAL DATETIME", "ZONED DATETIME")
        if moments and not (self.comparison.orders or isinstance(whens[0], datetime)):
            return f"{key} holds times, and a date alone is its midnight. Use >= and <."
        return ""

    def _fits_numbers(self, value: Value) -> bool:
        return value.number(self.kind) is not None or bool(value.instant(self.kind, self.now))

    def _untyped(self, held: Held) -> str:
        """Advice, if the property is text that an import of today would give a type."""
        texts = held.of("STRING").get("examples", [])
        dates = [text for text in texts if read_when(text)]
        amounts = [text for text in texts if read_quantity(text)]
        if 2 * len(dates) > len(texts):
            example, what, flag = dates[0], "dates or times", ", with --dates if it asks for that"
        elif 2 * len(amounts) > len(texts):
            example, what, flag = amounts[0], "numbers", ""
        else:
            return ""
        return f"It holds {brief(example)}. To have it read as {what}, import the data again{flag}."

    def _contents(self, held: Held) -> str:
        key, row = self.comparison.key, held.of("NUMBER", *TIMES)
        if row.get("least") is not None:
            least, most = (shown(row[end], self.kind) for end in ("least", "most"))
            if held.of("NUMBER") and self.comparison.values[0].instant(self.kind, self.now):
                least, most = (_as_time(row[end]) for end in ("least", "most"))
            return f"{key} runs from {least} to {most}."
        examples = held.texts or [shown(one) for row in held.types for one in row["examples"]]
        return (
            f"{key} holds {', '.join(map(brief, examples[:5]))}{' and more' * (len(examples) > 5)}."
        )


def _as_time(stored: Any) -> str:
    try:
        seconds = stored / 1000 if abs(stored) >= MILLISECONDS_FROM else stored
        return shown(datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=round(seconds)))
    except (TypeError, OverflowError):
        return shown(stored)
