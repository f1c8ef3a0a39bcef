"""Accuracies as people write them: shares, percentages, ratings and ticks."""

import re
import shlex
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

import numpy as np

from toss_neo.errors import InputError
from toss_neo.importers.cells.ids import tidy
from toss_neo.importers.cells.missing import blanked, says_nothing
from toss_neo.importers.cells.numbers import read_numbers
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.options import Options
from toss_neo.importers.roles import first_values, holds_words
from toss_neo.importers.sheet import Floats, Mask, Sheet, as_text, distinct_text, rows_where
from toss_neo.importers.vocabulary import LEVELS, PERCENT, TASK_LIST_WORDS, best_matches
from toss_neo.text.numbers import read_number

_CHECK_MARKS = {*"✓✔☑✅√"}
_YES = {"x", "1", "yes", "y", "true", "ja", "oui", "si", "sí", *_CHECK_MARKS}
_NO = {"o", "no", "n", "false", "nein", "non", "0", "-", *"☐✗✘❌\u2013\u2014"}
_LABELLED = re.compile(r"^(\d+) *(?:[-\u2013:=] *|\()[^\W\d].*")  # As in `4 - Proficient`.

_USUAL_SCALES = (5, 10)
_FRACTION = re.compile(r"(\d{1,9}(?:[.,]\d\d?)?) ?(?:/|(?:out )?of) ?([1-9]\d{0,8})")


def read_weights(
    sheet: Sheet,
    columns: Mapping[str, str],
    options: Options,
    findings: Findings,
    *,
    one_scale: bool = True,
) -> list[Floats]:
    """The accuracies in each column, from 0 to 1. A blank is NaN.

    `columns` gives the heading of each column by what a message calls its cells. With
    `one_scale`, `--scale` divides them all, as suits ratings. Otherwise they are unrelated
    properties, and it divides those that exceed 1.
    """
    levels = level_weights(options)
    written = [name for name in columns.values() if sheet.cells[name].dtype.kind not in "iuf"]
    sheet = blanked(
        sheet, written, lambda text: _is_none(text) and _mark(text) not in levels, findings
    )
    marks = {name: _marks(distinct_text(sheet.cells[name])[1]) for name in written if levels}
    ranked = [name for name in marks if marks[name] & levels.keys()]
    ticked = [name for name in columns.values() if name not in ranked and holds_ticks(sheet, name)]
    if options.scale and one_scale:  # Among ratings, 1 is the lowest and no yes.
        ticked = [name for name in ticked if "1" not in _marks(distinct_text(sheet.cells[name])[1])]
    ticks = _read_ticks(sheet, ticked, findings)
    for name in ranked:
        found = findings.parsed(
            sheet,
            sheet.cells[name],
            lambda text: levels[_mark(text)] if _mark(text) else None,
            "is none of the --levels",
        )
        ticks[name] = found.to_numpy(float, na_value=np.nan)
    numbers = {
        what: _read_column(sheet, heading, what, options, findings, one_scale)
        for what, heading in columns.items()
        if heading not in ticks
    }
    highest = max((np.nanmax(read * top, initial=0) for read, top in numbers.values()), default=0)
    if options.percent and 0 < highest <= max(_USUAL_SCALES) / 100:
        findings.warn(
            f"{sheet.name}: with --percent, no accuracy is above {highest:g}. If these are "
            "ratings, give the top of their scale, as in --scale 5. If not, use --scale 100."
        )
    for what, (weights, top) in numbers.items():
        column = sheet.cells[columns[what]]
        findings.fault(
            sheet,
            (weights < 0) | (weights > 1),
            lambda row: f"{what} {shown(column.iloc[row])} is outside 0 to {top:g}",  # noqa: B023
            _advice(highest, columns[what], options, one_scale) if (weights > 1).any() else "",
        )
    return [ticks[name] if name in ticks else numbers[what][0] for what, name in columns.items()]


def level_weights(options: Options) -> dict[str, float]:
    """The accuracy of each word of `--levels`. A word such as `None` is no step."""
    given = [item.partition("=") for text in options.levels for item in text.split(",") if item]
    words = [_mark(word) for word, _, _ in given]
    steps = [word for word in words if not says_nothing(word) and word not in _NO]
    weights = {_mark(word): 0.0 for word, _, _ in given}
    weights |= {word: round(at / len(steps), 4) for at, word in enumerate(steps, start=1)}
    for word, _, text in (item for item in given if item[1]):
        if (weight := read_number(text)) is None or not 0 <= weight <= 1:
            raise InputError(f"--levels takes an accuracy from 0 to 1 for {word!r}, not {text!r}.")
        weights[_mark(word)] = weight
    return weights


def _is_none(text: str) -> bool:
    """A mark such as `n/a`. An error such as `#DIV/0!` is none: a number was meant there."""
    return says_nothing(text) and not text.startswith("#")


def is_tick(text: str) -> bool:
    """Whether a cell says yes or no."""
    return _mark(text) in _YES | _NO


def holds_ticks(sheet: Sheet, heading: str) -> bool:
    """Whether a column says only yes or no. Beside a 1, an `x` may as well mean "unknown"."""
    column = sheet.cells[heading]
    if column.dtype.kind in "iuf":
        return False
    marks = _marks(distinct_text(column)[1])
    return bool(marks - {"0", "1"}) and marks <= _YES | _NO and not marks >= {"1", "x"}


def _mark(text: str) -> str:
    return tidy(text).casefold().removesuffix("\ufe0f")


def _marks(texts: list[str]) -> set[str]:
    """The first distinct marks. There are enough of them to hold one that is no tick, if any is."""
    return set(map(_mark, texts[:1000])) - {""}


def _read_ticks(sheet: Sheet, headings: list[str], findings: Findings) -> dict[str, Floats]:
    columns = {name: distinct_text(sheet.cells[name]) for name in headings}
    marks = set().union(*(_marks(texts) for _, texts in columns.values()))
    yes = marks & _YES
    if "x" in yes and yes & _CHECK_MARKS:
        yes.remove("x")
        findings.doubt(
            sheet,
            f"{sheet.name} has both check marks and 'x', so 'x' was read as no. "
            "If both mean yes, write them alike.",
        )
    if yes:
        findings.guess(sheet, f"A cell that says {' or '.join(map(shown, sorted(yes)))} is 1.")
    values = {mark: float(mark in yes) for mark in marks}
    return {
        heading: np.array([values.get(_mark(text), np.nan) for text in texts])[codes]
        for heading, (codes, texts) in columns.items()
    }


def _read_column(
    sheet: Sheet, heading: str, what: str, options: Options, findings: Findings, one_scale: bool
) -> tuple[Floats, float]:
    """A column's numbers as shares, and the number that stood for 1."""
    if (shares := read_fractions(sheet, heading)) is not None:
        findings.guess(sheet, "A cell such as 4/5 was read as a fraction.")
        return shares, 1
    by_heading = bool(PERCENT.search(heading)) and options.scale != 1
    fix, cells = "", sheet.cells[heading]
    if any(map(_LABELLED.fullmatch, first_values(sheet, heading))):
        bare = cells.astype(object).map(lambda cell: _LABELLED.sub(r"\1", as_text(cell)))
        sheet = replace(sheet, cells=bare.to_frame())
    if holds_words(sheet, heading) and len(words := first_values(sheet, heading)) <= len(LEVELS):
        words.sort(key=lambda word: [*LEVELS, word.lower()].index(word.lower()))
        fix = (
            "If these are levels, rank them from the lowest, as in --levels "
            f"{shlex.quote(','.join(words))}."
        )
    numbers = read_numbers(
        sheet, heading, what, findings, fix, percent=options.percent or by_heading
    )
    highest = np.nanmax(numbers, initial=0)
    if options.percent:
        return numbers, 1
    if by_heading:
        if 0 < highest <= 0.01 and not _has_percent_sign(sheet, heading).any():
            findings.warn(
                f"{sheet.name}: {shown(heading)} was read as percentages, but none is above 1%. "
                "If its values already run from 0 to 1, use --scale 1."
            )
        findings.guess(sheet, f"{shown(heading)} holds percentages.")
        return numbers, 1
    if options.scale is None or options.scale == 1:
        return numbers, 1
    if highest <= 1 and not one_scale:
        findings.guess(sheet, f"{shown(heading)} never exceeds 1, so --scale left it as it is.")
        return numbers, 1
    divided_what = "Numbers were" if one_scale else f"{shown(heading)} was"
    findings.guess(sheet, f"{divided_what} divided by {options.scale:g}.")
    divided = _divided(numbers, options.scale)
    return np.where(_has_percent_sign(sheet, heading), numbers, divided), options.scale


def _has_percent_sign(sheet: Sheet, heading: str) -> Mask:
    return rows_where(sheet.cells[heading], lambda text: "%" in text)


def _divided(numbers: Floats, scale: float) -> Floats:
    """As floats, 4.1 / 5 is just under 0.82, and would fail a tau of 0.82."""
    values, places = np.unique(numbers, return_inverse=True)
    top = Decimal(repr(scale))
    return np.array([float(Decimal(repr(value)) / top) for value in values.tolist()])[places]


def _advice(highest: float, heading: str, options: Options, one_scale: bool) -> str:
    if options.percent:
        return ""
    if options.scale is None and highest <= max(_USUAL_SCALES):
        top = next(top for top in _USUAL_SCALES if highest <= top)
        return f"If these are ratings, give the top of their scale, as in --scale {top}."
    scale = f"give the number that stands for 1, such as the largest: --scale {highest:.12g}."
    if options.scale is None and highest <= 100:
        return f"If the accuracies are percentages, use --percent. Otherwise {scale}"
    if highest >= 1e5 or best_matches([heading], TASK_LIST_WORDS):  # `20,851` is a number too.
        return f"If the cells list numbered tasks, use --column task=NAME. Otherwise {scale}"
    return "" if one_scale and options.scale is None else f"To divide them, {scale}"


def read_fractions(sheet: Sheet, heading: str) -> Floats | None:
    """The column as shares, if all of it is fractions. Beside `4/5`, a bare 1 could be 1/5."""
    if sheet.cells[heading].dtype.kind in "iuf":
        return None
    codes, texts = distinct_text(sheet.cells[heading])
    shares = np.full(len(texts), np.nan)
    for at, text in enumerate(map(str.strip, texts)):
        if found := _FRACTION.fullmatch(text):
            shares[at] = Decimal(found[1].replace(",", ".")) / Decimal(found[2])
        elif text == "0":
            shares[at] = 0
        elif not says_nothing(text):
            return None
    return shares[codes] if (shares > 0).any() else None
