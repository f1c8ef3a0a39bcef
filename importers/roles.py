"""Find the column that plays a role, by the user's word, by its heading or by its position."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.ids import Ids
from toss_neo.importers.cells.missing import says_nothing
from toss_neo.importers.findings import ColumnError, Findings, listed, shown
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import Codes, Sheet, distinct_text
from toss_neo.importers.vocabulary import OWNER_WORDS, ROLES, best_matches, key, names_a_row
from toss_neo.text.numbers import is_number

_USUAL_POSITION = {"id": 1, "source": 1, "target": 2, "quality": 3}
_USUAL_POSITION |= {"object": 1, "task": 2, "accuracy": 3}
_PARTNERS = [("from", "to"), ("src", "dst"), ("sender", "receiver"), ("start", "end"), ("1", "2")]


def find_column(sheet: Sheet, role: str, options: Options) -> str | None:
    """The heading of the column for `role`, if there is one."""
    if (given := given_columns(sheet, role, options)) is not None:
        return next(iter(given), None)
    if sheet.header != "present":
        position = _USUAL_POSITION.get(role, 0)
        found = sheet.headings[position - 1 : position] if position else []
    else:
        found = [role] if role in sheet.headings else best_matches(sheet.headings, ROLES[role])
        if role in ("id", "object") and list(map(key, found)) == ["team"]:
            return _member_or_team(sheet, found[0])
    if role in ("source", "target"):
        found = _partners(sheet.headings, role) or found
    if len(found) > 1:
        raise ColumnError(
            f"{sheet.name} has several columns that could be the {role}: {listed(found)}.",
            f"Choose one with --column {role}=NAME.",
        )
    return found[0] if found else None


def _partners(headings: list[str], role: str) -> list[str]:
    """The end that goes with the other. Beside `from` and `to`, `source` is a row's origin."""
    others = best_matches(headings, ROLES["target" if role == "source" else "source"])
    if role not in map(key, headings) or len(others) != 1:
        return []
    pairs = [pair if role == "target" else pair[::-1] for pair in _PARTNERS]
    words = {key(others[0]).replace(*pair) for pair in pairs} - {key(others[0])}
    return best_matches(headings, [words & ROLES[role][1]])


def given_columns(sheet: Sheet, role: str, options: Options) -> list[str] | None:
    """The columns to which a flag or else a recipe gives a role, or None if neither speaks."""
    if (name := options.columns.get(role)) is None:
        return sheet.reading.headings(role) if sheet.reading.is_fixed else None
    return [] if name == "none" and name not in sheet.headings else [named_column(sheet, name)]


def find_columns(sheet: Sheet, role: str, options: Options, guessed: list[str]) -> list[str]:
    """The columns for a role that several can play: those given, or else those `guessed`."""
    return guessed if (given := given_columns(sheet, role, options)) is None else given


def owner_codes(sheet: Sheet, heading: str, options: Options) -> Codes:
    """A code for each row's object. Faults in the ids are reported later, when they are read."""
    return Ids("object", Findings(quiet=True), is_loose=options.loose_ids).read(sheet, heading)


def _member_or_team(sheet: Sheet, team: str) -> str:
    """The objects may be teams. But after a column of names, `team` says where each belongs."""
    names = best_matches(sheet.headings[: sheet.headings.index(team)], OWNER_WORDS[:1])
    return names[0] if names else team


def need_columns(sheet: Sheet, roles: list[str], options: Options) -> list[str]:
    """The heading of a different column for each role."""
    found: list[str] = []
    for role in roles:
        heading = find_column(sheet, role, options)
        if heading is None or heading in found:
            raise ColumnError(
                f"{sheet.name} has no {role} column. It has {listed(sheet.headings)}.",
                f"Name it with --column {role}=NAME, or by its number. "
                "If those are values and not headings, use --no-header.",
            )
        found.append(heading)
    return found


def named_column(sheet: Sheet, name: str | int) -> str:
    """The heading that the user means by a name, or by a position counted from 1."""
    heading = column_called(sheet, name)
    if heading is None:
        raise InputError(
            f"{sheet.name} has no column {shown(name)}. It has {listed(sheet.headings)}."
        )
    return heading


def column_called(sheet: Sheet, name: str | int) -> str | None:
    """As `named_column`, but None if there is no such column."""
    if isinstance(name, str):
        if name in sheet.headings:
            return name
        if len(found := best_matches(sheet.headings, [{key(name)}])) == 1:
            return found[0]
    positions = {str(number): heading for number, heading in enumerate(sheet.headings, start=1)}
    return positions.get(str(name))


def likely_owner(
    sheet: Sheet, taken: Collection[str | None] = (), *, is_log: bool = False
) -> str | None:
    """The first column with a heading such as `person` or `name`, for want of a surer one."""
    free = [name for name in sheet.headings if name not in taken]
    # In a log, `name` beside `site` is more often the name of what was measured.
    found = best_matches(free, OWNER_WORDS[::-1] if is_log else OWNER_WORDS)
    return found[0] if found else None


def first_column(sheet: Sheet) -> str:
    """The first heading, unless it numbers the rows and a later one is such as `name`."""
    first = next(iter(sheet.headings), "")
    return (likely_owner(sheet) or first) if first and numbers_the_rows(sheet, first) else first


def owner_column(
    sheet: Sheet, options: Options, taken: Collection[str | None], *, is_log: bool = False
) -> str | None:
    """The column of objects, in a table where one object takes several rows.

    There an `id` that never repeats numbers the rows, if a column such as `site` does repeat.
    """
    found, likely = find_column(sheet, "object", options), likely_owner(sheet, taken, is_log=is_log)
    if given_columns(sheet, "object", options):
        return found
    if found and likely and numbers_the_rows(sheet, found):
        return likely if len(distinct_text(sheet.cells[likely])[1]) < len(sheet.cells) else found
    return found or likely


def first_values(sheet: Sheet, heading: str) -> list[str]:
    """The distinct values near the top of a column, but for blanks and marks such as `n/a`."""
    _, texts = distinct_text(sheet.cells[heading].head(1000).astype(object))
    return [text for text in texts if not says_nothing(text)]


def holds_words(sheet: Sheet, heading: str) -> bool:
    """Whether a column has values, and no number among the first of them."""
    texts = first_values(sheet, heading)
    return bool(texts) and not any(map(is_number, texts))


def numbers_the_rows(sheet: Sheet, heading: str) -> bool:
    """Whether a column is called something like `id` or `#`, and differs in every row.

    `NO` is also a gas and `index` a measure, so its numbers have to be whole and in order.
    """
    if not names_a_row(heading):
        return False
    codes, texts = distinct_text(sheet.cells[heading])
    if len(texts) < len(codes):
        return False
    numbers = pd.to_numeric(pd.Series(texts, dtype=object), errors="coerce").iloc[codes].dropna()
    in_order = numbers.is_monotonic_increasing or key(heading).endswith("id")
    return bool(in_order and (numbers % 1 == 0).all())


def is_constant(sheet: Sheet, heading: str, owners: Codes) -> bool:
    """Whether the rows of each known object, given by its code, agree in a column."""
    codes, _ = distinct_text(sheet.cells[heading])
    known = owners >= 0
    last = np.zeros(owners.max(initial=0) + 1, dtype=codes.dtype)
    last[owners[known]] = codes[known]
    return bool((codes[known] == last[owners[known]]).all())


def decide_time(sheet: Sheet, options: Options, findings: Findings) -> None:
    """Only a flag makes dated readings of a table of objects or links. It need not fit both."""
    if (name := options.columns.get("time")) is not None:
        findings.roles(sheet, time=column_called(sheet, name))
