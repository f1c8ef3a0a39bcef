"""What an import has to tell: faults that stop it, warnings, and how it read each file."""

import warnings
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.errors import InputError, TossWarning
from toss_neo.importers.options import FileOptions, Options
from toss_neo.importers.reading import UNUSED, Column, Reading
from toss_neo.importers.report import FileReport
from toss_neo.importers.sheet import Mask, Sheet, distinct_text
from toss_neo.importers.vocabulary import TableName

_FAULTS_SHOWN = 10  # They fit on a screen, with their fixes.


class ColumnError(InputError):
    """No one column was found for a role. The message goes on from its `cause` to name a flag."""

    def __init__(self, cause: str, flag: str = "") -> None:
        super().__init__(f"{cause} {flag}".strip())
        self.cause = cause


class Findings:
    """Collects what the checks find, so that one run shows the user all that there is to mend.

    Where a method takes `where`, that is a sheet or the name of a file.
    """

    def __init__(
        self, options: Options | None = None, recipe: Sequence[Reading] = (), *, quiet: bool = False
    ) -> None:
        self.options, self._recipe = options or Options(), recipe
        self._quiet = quiet or self.options.strict
        self.readings: list[Reading] = []
        self.doubts: list[str] = []
        self.notes: Counter[str] = Counter()
        self.files: dict[str, FileReport] = {}
        self.warnings: list[str] = []
        self.kinds: dict[str, str] = {}
        self._faults: dict[str, list[tuple[int, str]]] = {}
        self._fixes: dict[str, None] = {}
        self.faults = 0
        self.for_sites = False  # A search's sites keep their areas, and have no flags of an import.

    def file(self, where: Sheet | str) -> FileReport:
        """What has been recorded about a file so far."""
        name = where if isinstance(where, str) else where.name
        return self.files.setdefault(name, FileReport(name))

    def reading(self, table: TableName) -> Reading:
        """Begin the reading of a table's next file, with what the flags and the recipe say."""
        options, reading = self.options, Reading(table)
        if options.recipe is not None:
            saved = [one for one in self._recipe if one.table == table]
            at = sum(one.table == table for one in self.readings) * (len(saved) > 1)
            if at >= len(saved):
                raise InputError(
                    f"The recipe has no reading for this {table} table. Save one for all the files."
                )
            reading = deepcopy(saved[at])
        if isinstance(options, FileOptions):
            for name in ("encoding", "delimiter", "decimal"):
                setattr(reading, name, getattr(options, name) or getattr(reading, name))
            for column in reading.columns.values():
                column.decimal = column.decimal and (options.decimal or column.decimal)
            reading.header = False if table in options.no_header else reading.header
        if table == "social":
            reading.form = options.social_form or reading.form
        self.readings.append(reading)
        return reading

    def roles(self, sheet: Sheet, why: str = "", **roles: str | list[str] | None) -> None:
        """Give each role to these columns and no others. The evidence is usually the heading."""
        why = why or ("its heading" if sheet.header == "present" else "its place")
        for role, given in roles.items():
            headings = [given] if isinstance(given, str) else given or []
            for heading in sheet.reading.headings(role):
                sheet.reading.column(heading).roles.remove(role)
            for column in map(sheet.reading.column, headings):
                column.roles = [*(other for other in column.roles if other != UNUSED), role]
                column.why["role"] = "--column" if role in self.options.columns else why
            if headings and role != UNUSED:
                between = ", " if role == "link_type" else " + "
                self.file(sheet).roles[role] = between.join(headings)

    def tasks(self, sheet: Sheet, tasks: Mapping[str, str], why: str) -> None:
        """Say which columns hold the accuracies of which tasks."""
        self.file(sheet).task_columns |= tasks
        for column in sheet.reading.columns.values():
            column.tasks = []
        for task, heading in tasks.items():
            column = sheet.reading.column(heading)
            column.tasks.append(task)
            column.roles = [role for role in column.roles if role != UNUSED]
            column.why["role"] = "--task" if self.options.tasks else why

    def leave_out(self, sheet: Sheet, headings: list[str], why: str) -> None:
        """Set columns aside, and say so."""
        if headings := [*dict.fromkeys([*sheet.reading.headings(UNUSED), *headings])]:
            self.roles(sheet, why, unused=headings)
            self.guess(sheet, f"These columns were left out: {listed(headings)}.")

    def guess(self, where: Sheet | str, sentence: str) -> None:
        """Record a decision that is plain enough to need no warning."""
        guesses = self.file(where).guesses
        if sentence not in guesses:
            guesses.append(sentence)

    def warn(self, message: str, *, is_doubt: bool = True) -> None:
        """Tell the user of a doubt: its cause, the rows that show it and the flag that settles it.

        Advice on what a sound graph lacks is no doubt, and passes under `--strict`.
        """
        if message not in self.warnings:
            self.warnings.append(message)
            self.doubts += [message] * is_doubt
            if not (self._quiet and is_doubt):
                warnings.warn(message, TossWarning, stacklevel=2)

    def doubt(self, where: Sheet | Reading, message: str) -> None:
        """Warn of a decision about a sheet. A recipe settles those, as a flag does."""
        if not (where if isinstance(where, Reading) else where.reading).is_fixed:
            self.warn(
                message
                + " To confirm that, use --save-recipe and --recipe." * (" --" not in message)
            )

    def doubt_column(self, sheet: Sheet, heading: str, role: str, message: str) -> None:
        """Warn that a column may belong in a role, unless a flag or a recipe has settled that.

        A recipe settles it only if it was seen then: a later file may be the first to show it.
        """
        column = sheet.reading.columns.get(heading, Column())
        if not (column.confirmed or role in self.options.columns):
            self.warn(message)
        column.confirmed = True

    def count(self, cause: str, rows: int | np.integer, where: Sheet | str | None = None) -> None:
        """Record that some rows were dropped or folded."""
        if not rows:
            return
        self.notes[cause] += int(rows)
        if where is not None:
            dropped = self.file(where).dropped
            dropped[cause] = dropped.get(cause, 0) + int(rows)

    def fault(self, sheet: Sheet, bad: Mask, cause: Callable[[int], str], fix: str = "") -> None:
        """Record a fault in each `bad` row. `cause` describes the row at a position."""
        rows = np.flatnonzero(bad)
        for row in rows[:_FAULTS_SHOWN].tolist():
            self.fault_at(sheet.name, row, sheet.label(row), cause(row), fix)
        self.faults += len(rows[_FAULTS_SHOWN:])

    def fault_at(self, name: str, order: int, label: str, cause: str, fix: str = "") -> None:
        """Record one fault in a file. Those of a file are shown by their `order`."""
        self.faults += 1
        kept = self._faults.setdefault(name, [])
        kept.append((order, f"{name}, {label}: {cause}"))
        kept.sort()
        del kept[_FAULTS_SHOWN:]
        if fix:
            self._fixes[fix] = None

    def parsed(
        self,
        sheet: Sheet,
        column: "pd.Series[Any]",
        parse: Callable[[str], Any],
        cause: str,
        fix: str = "",
        dtype: Callable[[Any], Any] = lambda _: object,
    ) -> "pd.Series[Any]":
        """Each cell of a column as `parse` reads its text. One that it refuses is a fault."""
        codes, texts = distinct_text(column)
        values, bad = np.full(len(texts), None, dtype=object), np.zeros(len(texts), dtype=bool)
        for at, text in enumerate(texts):
            try:
                values[at] = parse(text)
            except (ValueError, LookupError, TypeError, OverflowError, RecursionError):
                bad[at] = True
        self.fault(sheet, bad[codes], lambda row: f"{shown(texts[codes[row]])} {cause}", fix)
        return pd.Series(values.tolist(), dtype=dtype(values)).take(codes).set_axis(column.index)

    def conclude(self) -> None:
        """Refuse doubts under `--strict`, and a whole graph that lacks a table of its recipe."""
        lacking = {one.table for one in self._recipe} - {one.table for one in self.readings}
        for table in () if getattr(self.options, "partial", False) else sorted(lacking):
            raise InputError(
                f"The recipe has a table of {table} too. Give it, or take it out there."
            )
        if self.options.strict and self.doubts:
            raise strict_error(self.doubts)

    def check(self) -> None:
        """Raise `InputError` with the first faults, if there are any."""
        if not self.faults:
            return
        lines = [line for kept in self._faults.values() for _, line in kept][:_FAULTS_SHOWN]
        if self.faults > len(lines):
            lines.append(f"and {self.faults - len(lines):,} more")
        count = "1 fault" if self.faults == 1 else f"{self.faults:,} faults"
        title = f"The data has {count}{'' if self.for_sites else ', so nothing was imported'}."
        raise InputError("\n".join([title, *(f"  {line}" for line in lines), *self._fixes]))


def strict_error(doubts: Sequence[str]) -> InputError:
    """The error that `--strict` makes of doubts."""
    title = "Under --strict a doubt is an error, so nothing was imported."
    return InputError("\n  ".join([title, *doubts]))


def shown(value: object, longest: int = 60) -> str:
    """A user's value in a message: quoted, cut short, and with control characters escaped."""
    text = repr(value.item() if isinstance(value, np.generic) else value)
    return text if len(text) <= longest else text[: longest - 3] + "..."


def listed(values: Sequence[object]) -> str:
    """The first few of a user's values, for a message."""
    more = f" and {len(values) - 12:,} more" if len(values) > 12 else ""
    return ", ".join(map(shown, values[:12])) + more if values else "none"


def and_more(count: int | np.integer) -> str:
    """The end of a message that shows the first of `count` cases."""
    return f" ({count - 1:,} more like it)" if count > 1 else ""
