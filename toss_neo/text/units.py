"""The currencies and units that may stand beside a number, and how units convert."""

import unicodedata
from decimal import Decimal

_CURRENCY_NAMES = frozenset(
    """
    AED ARS AUD BDT BGN BRL CAD CHF CLP CNY COP CZK DKK EGP EUR GBP HKD HUF IDR ILS INR ISK JPY KES
    KRW MXN MYR NGN NOK NZD PEN PHP PKR PLN RMB RON RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR
    kr kr. zł Kč Ft lei Rs Rs. Rp RM Fr. руб. 元 円
    """.split()  # noqa: RUF001, SIM905
)
_SYMBOLS = {"USD": "$", "US$": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "INR": "₹", "KRW": "₩"}
_PREFIXES = {"μ": "1e-6", "u": "1e-6", "m": "1e-3", "": "1", "k": "1e3", "M": "1e6", "G": "1e9"}


def _prefixed(unit: str, prefixes: str) -> dict[str, str]:
    return {prefix + unit: _PREFIXES[prefix] for prefix in ["", *prefixes]}


def _named(**sizes: str) -> dict[str, str]:
    return {name + plural: size for name, size in sizes.items() for plural in ("", "s")}


# The units of one group measure the same thing. Each has its size in the group's base unit.
_GROUPS = [
    _prefixed("m", "μumk")
    | {"nm": "1e-9", "cm": "0.01", "in": "0.0254", "ft": "0.3048", "mi": "1609.344"}
    | _named(metre="1", meter="1", mile="1609.344"),
    _prefixed("s", "μum")
    | {"h": "3600", "d": "86400"}
    | _named(sec="1", second="1", min="60", minute="60", hr="3600", hour="3600")
    | _named(day="86400", week="604800"),
    _named(month="1", year="12", yr="12"),
    _prefixed("g", "mk") | {"t": "1e6", "oz": "28.349523125"} | _named(lb="453.59237"),
    _prefixed("Hz", "kMG"),
    _prefixed("W", "mkM"),
    _prefixed("Wh", "mkM"),
    _prefixed("V", "mk"),
    _prefixed("A", "μum"),
    _prefixed("Ah", "m"),
    _prefixed("Pa", "kM") | {"hPa": "100", "mbar": "100", "bar": "1e5"},
    _prefixed("bps", "kMG") | _prefixed("bit/s", "kMG") | {"Kbps": "1e3"},
    _prefixed("B", "kMG") | {"KB": "1e3", "TB": "1e12"},
    {"KiB": "1", "MiB": "1024", "GiB": "1048576"},
    {"km/h": "1", "m/s": "3.6", "mph": "1.609344", "kn": "1.852"},
    {"l": "1", "L": "1", "ml": "1e-3", "mL": "1e-3"},
    *({unit: "1"} for unit in ("dB", "dBm", "dBi", "°", "°C", "°F", "K", "ppm", "ppb", "lx")),
]
_UNITS = {
    unit: (at, Decimal(size)) for at, group in enumerate(_GROUPS) for unit, size in group.items()
}
# With no space before it, such a letter makes a code more often than a measure: seat 12A, room 3B.
_NEEDS_A_SPACE = frozenset("ABKLdlt")


def is_currency(sign: str) -> bool:
    """Whether `sign` is a currency's code, or its symbol with up to two capitals before it."""
    if sign in _CURRENCY_NAMES:
        return True
    country = sign[:-1]
    return (
        0 < len(sign) <= 3 and unicodedata.category(sign[-1]) == "Sc" and country == country.upper()
    )


def is_unit(word: str, *, spaced: bool) -> bool:
    """Whether `word` after a number is its unit. After a space, any lower-case word can be."""
    if word in _UNITS:
        return spaced or word not in _NEEDS_A_SPACE
    return spaced and len(word) > 1 and (word[0].islower() or "/" in word)


def convert(number: Decimal, unit: str, other: str) -> Decimal | None:
    """A number of `unit` as a number of `other`, or None if they measure different things.

    >>> convert(Decimal(2), "h", "min"), convert(Decimal(2), "km", "kg")
    (Decimal('120'), None)
    """
    if _plain(unit) == _plain(other):
        return number
    if unit in _UNITS and other in _UNITS and _UNITS[unit][0] == _UNITS[other][0]:
        return number * _UNITS[unit][1] / _UNITS[other][1]
    return None


def _plain(unit: str) -> str:
    """One spelling for `USD` and `$`, and for `seats` and `seat`."""
    return unit.removesuffix("s") if len(unit) > 3 else _SYMBOLS.get(unit, unit)
