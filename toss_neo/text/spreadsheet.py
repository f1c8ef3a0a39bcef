"""Keep text as text when a spreadsheet opens a CSV file that toss-neo wrote."""

import re

# Spreadsheets skip leading white space, and some take the full-width signs as well. Text that
# already starts with apostrophes gets one more, so that `unguard` always takes off exactly one.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])")


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> guard("=1+1"), guard("rainfall")
    ("'=1+1", 'rainfall')
    """
    return "'" + text if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    """Undo `guard`. Use it only on files that toss-neo wrote: in others, text stays as typed."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
