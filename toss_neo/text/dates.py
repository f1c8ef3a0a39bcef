"""Dates and times in the usual spellings: `2024-01-31`, `31/01/2024 14:30`, `Jan 31, 2024`."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from functools import lru_cache
from zoneinfo import ZoneInfo

ORDERS = ("dmy", "mdy", "ymd")
When = date | datetime | time

_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    spelling: number
    for number, name in enumerate(_MONTHS.split(), start=1)
    for spelling in (name, name[:3])
} | {"sept": 9}
_ISO = re.compile(r"\d{4}-\d\d-\d\d(T\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)?)?", re.ASCII)
_CLOCK = re.compile(
    r"(?:^|,? (?:at )?|(?<=\d)T)(?P<hour>\d\d?):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d{1,9}))?)?(?: ?(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<utc>Z|UTC|GMT)?(?:(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>[0-5]\d)?)?"
    r"(?:\[(?P<zone>[\w/+-]+)\])?$",
    re.IGNORECASE | re.ASCII,
)
_DIGITS = re.compile(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})", re.ASCII)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?", r"(?P<month>[a-z]{3,9})\.?"
_WORDED = [
    re.compile(rf"{_WEEKDAY}{first}[ /-]?{second},?[ /-](?P<year>\d{{4}}|\d\d)", re.I | re.ASCII)
    for first, second in ((_DAY, _MONTH), (_MONTH, _DAY))
]
_LONGEST = 70  # An ISO time with nanoseconds, an offset and a zone's name fits.


def read_when(text: str, order: str = "") -> dict[str, When]:
    """What `text` can mean, under each order of day, month and year that fits it.

    A spelling that needs no order, such as ISO 8601, fits them all. With an `order`, the
    spellings that are more often version numbers, such as `1.2.24`, are read too.

    >>> read_when("31/01/2020")
    {'dmy': datetime.date(2020, 1, 31)}
    >>> list(read_when("02/03/2025")), read_when("31/02/2020")
    (['dmy', 'mdy'], {})
    """
    if len(text) > _LONGEST:
        return {}
    try:
        if iso := _ISO.fullmatch(text):
            return dict.fromkeys(ORDERS, (datetime if iso[1] else date).fromisoformat(text))
        text = " ".join(text.split())
        found = _CLOCK.search(text)
        if not found:
            return {**_days(text, order)}
        clock = _clock(found)
    except (ValueError, LookupError, OSError):  # The last two are for a zone that is unknown.
        return {}
    if not found.start():
        return {} if clock.tzinfo else dict.fromkeys(ORDERS, clock)
    days = _days(text[: found.start()], order)
    moments = {fit: datetime.combine(day, clock) for fit, day in days.items()}
    # A zone's name becomes its offset on that day, which every store and export can hold.
    return {
        fit: moment.replace(tzinfo=timezone(offset))
        if (offset := moment.utcoffset()) is not None
        else moment
        for fit, moment in moments.items()
    }


def in_utc(when: date) -> datetime:
    """The instant that a date or a time stands for: midnight with no time, and UTC with no zone."""
    moment = when if isinstance(when, datetime) else datetime.combine(when, time())
    with suppress(OverflowError):
        if moment.tzinfo:
            return moment.astimezone(UTC)
    return moment.replace(tzinfo=UTC)


def _clock(found: re.Match[str]) -> time:
    hour = int(found["hour"])
    if found["half"]:
        if hour > 12:
            raise ValueError(hour)
        hour = hour % 12 + 12 * (found["half"].lower() == "p")
    zone: tzinfo | None = None
    if found["utc"] or found["sign"]:
        offset = timedelta(hours=int(found["hours"] or 0), minutes=int(found["minutes"] or 0))
        if offset > timedelta(hours=18):  # Neo4j holds no more.
            raise ValueError(offset)
        zone = timezone(-offset if found["sign"] == "-" else offset)
    elif found["zone"]:
        zone = ZoneInfo(found["zone"])
    microsecond = int((found["fraction"] or "").ljust(6, "0")[:6])
    return time(hour, int(found["minute"]), int(found["second"] or 0), microsecond, zone)


@lru_cache(maxsize=2**14)  # A long column of times holds few days.
def _days(text: str, order: str) -> dict[str, date]:
    if not (found := _DIGITS.fullmatch(text)):
        for worded in filter(None, (spelling.fullmatch(text) for spelling in _WORDED)):
            month = _MONTH_NUMBERS.get(worded["month"].lower(), 0)
            if day := _day(worded["year"], str(month), worded["day"]):
                return dict.fromkeys(ORDERS, day)
        return {}
    first, between, second, third = found.groups()
    could_be_a_version = between == "." and not order
    if len(first) == 4:
        day = None if could_be_a_version and len(text) < 10 else _day(first, second, third)
        return dict.fromkeys(ORDERS, day) if day else {}
    if len(third) != 4 and between != "/" and not order:
        return {}
    days = {"dmy": _day(third, second, first), "ymd": _day(first, second, third)}
    if between != "." or order == "mdy":  # Those who write points put the day first.
        days["mdy"] = _day(third, first, second)
    return {fit: day for fit, day in sorted(days.items()) if day}


def _day(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    # Two digits are a year from 1969 to 2068, as in POSIX.
    century = 0 if len(year) == 4 else 1900 if int(year) >= 69 else 2000
    try:
        return date(century + int(year), int(month), int(day))
    except ValueError:
        return None
