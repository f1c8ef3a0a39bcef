"""Latitudes and longitudes as people write them: `13.78S`, `N 38 07.2`, `38°07'12"N`."""

import re

_PART = r"(\d{1,3}(?:[.,]\d+)?)"
_DEGREES = re.compile(
    rf"([NSEW+-]?) ?{_PART}(?:[°ºd: ] ?(?:{_PART}(?:['\u2019\u2032m: ] ?"
    rf"(?:{_PART}(?:[\"\u201d\u2033]|['\u2019\u2032]{{2}})?)?)?)?)? ?([NSEW]?)"
)


def read_degrees(text: str, hemispheres: str) -> float:
    """Signed degrees, or a `ValueError`. `hemispheres` is `NS` or `EW`, the positive one first.

    >>> read_degrees("13.78S", "NS"), read_degrees("W 96°30'36\\"", "EW")
    (-13.78, -96.51)
    """
    found = _DEGREES.fullmatch(" ".join(text.replace("\u2212", "-").split()))
    if not found or (side := found[1] + found[5]) not in ("", "+", "-", *hemispheres):
        raise ValueError(text)
    parts = [float(part.replace(",", ".")) for part in found.group(2, 3, 4) if part]
    if any(part >= 60 for part in parts[1:]) or any(part % 1 for part in parts[:-1]):
        raise ValueError(text)
    degrees = round(sum(part / 60**at for at, part in enumerate(parts)), 12)
    return -degrees if side in ("-", hemispheres[1]) else degrees
