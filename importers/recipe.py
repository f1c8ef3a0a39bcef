"""A recipe: the options and the readings of one import, as TOML that a person can edit.

It does for all of an import what readr's column specification does for one file. A recipe is
stored data, so each later release reads version 1 in the same way.
"""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import replace
from os import fspath
from pathlib import Path
from typing import Any, TypeVar, get_args

from toss_neo.errors import InputError
from toss_neo.importers.findings import Findings
from toss_neo.importers.link_rules import RULES, ByMeasure, as_option, make_rule
from toss_neo.importers.options import FileOptions, Options
from toss_neo.importers.reading import FORMS, IDS_ABOVE, TYPES, UNUSED, Column, Reading
from toss_neo.importers.vocabulary import ROLES, TableName, key
from toss_neo.options.kinds import Choice, Kind, Switch, Text, Texts
from toss_neo.options.values import nearest
from toss_neo.text.files import FilePath, read_lines

Given = TypeVar("Given", bound=Options)

_VERSION = 1
_FLAGS = {name: defined.kind for name, defined in FileOptions.definitions().items()}
# The keys of [options], of a table and of a column. Other flags are absorbed by the last two.
_OPTIONS = ["columns", "tasks", "task_for_all", "unknown", "loose_ids", "id_space", "keep_zero"]
_OPTIONS += ["percent", "scale", "levels", "separator", "missing", "crs"]
_OF_A_TABLE: dict[str, Kind] = {"sheet": Text(), "encoding": _FLAGS["encoding"]}
_OF_A_TABLE |= {"delimiter": _FLAGS["delimiter"], "header": Switch(), "decimal": _FLAGS["decimal"]}
_OF_A_TABLE |= {"form": Text(), "ids": Text(), "directed": Switch()}
_OF_A_COLUMN: dict[str, Kind] = {
    "role": Texts(each=lambda role: Choice([*ROLES, "sharing", UNUSED]).check("role", role)),
    "task": Texts(),
    "type": Choice(TYPES),
    "unit": Text(),
    "hemisphere": Choice([*"NSEW"]),
    "decimal": _FLAGS["decimal"],
    "dates": _FLAGS["dates"],
    "separator": Texts(each=lambda mark: Text().check("separator", mark)),
    "missing": Texts(),
    "confirmed": Switch(),
}
_LISTS = {"role": "roles", "task": "tasks", "separator": "separators", "missing": "missing"}


def begin(options: Given) -> tuple[Given, Findings]:
    """The options with those of their recipe where no flag speaks, and this import's findings."""
    if options.recipe is None:
        return options, Findings(options)
    name, lines = fspath(options.recipe), [line for _, line in read_lines(options.recipe)]
    try:
        saved, readings = _parse(tomllib.loads("\n".join(map(str, lines))))
        flags = options.part(Options).in_use()
        if flags.keys() & {"percent", "scale"}:
            saved |= {"percent": False, "scale": None}
        saved["columns"] = {**saved.get("columns", {}), **flags.pop("columns", {})}
        options = replace(options, **{name: saved[name] for name in saved.keys() - flags.keys()})
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        cause = error if isinstance(error, ValueError) else "A value is of the wrong kind."
        raise InputError(f"{name} cannot be read as a recipe: {cause}") from None
    return options, Findings(options, readings)


def save(findings: Findings, path: FilePath) -> None:
    """Write the recipe of an import. Only a recipe is ever written over."""
    path, text = Path(path), "\n".join(_lines(findings)) + "\n"
    try:
        if path.is_file() and (old := path.read_bytes()) and b"\nversion =" not in b"\n" + old:
            raise InputError(f"{path} is no recipe, so it stays. Give --save-recipe another name.")
        path.write_text(text, "utf-8", "backslashreplace")
    except OSError as error:
        raise InputError(f"Cannot write to {path}: {error.strerror or error}.") from None


def _parse(document: dict[str, Any]) -> tuple[dict[str, Any], list[Reading]]:
    if (version := document.pop("version", None)) != _VERSION:
        is_newer = isinstance(version, int) and version > _VERSION
        raise InputError(
            "It is from a newer toss-neo. Upgrade." if is_newer else "Add version = 1."
        )
    known = dict.fromkeys([*_OPTIONS, *RULES, "one_way"], Kind())
    saved, readings = _checked(document.pop("options", {}), known), []
    saved["links"] = make_rule({name: saved.pop(name, None) for name in (*RULES, "one_way")})
    tables: Any = _checked(document, dict.fromkeys(get_args(TableName), Kind()))
    for table, entries in tables.items():
        for entry in [entries] if isinstance(entries, dict) else entries:
            columns = {name: _column(name, one) for name, one in entry.pop("columns", {}).items()}
            values = _checked(entry, _OF_A_TABLE | {"form": Choice(FORMS[table])})
            readings.append(Reading(table, **values, columns=columns, is_fixed=True))
    return saved, readings


def _column(heading: str, given: Mapping[str, Any]) -> Column:
    if isinstance(marks := given.get("missing"), list | float):  # It may hold bare numbers.
        given = {**given, "missing": [*map(str, marks)] if isinstance(marks, list) else str(marks)}
    try:
        values = _checked(given, _OF_A_COLUMN)
    except InputError as error:
        raise InputError(f"In the line of {heading!r}: {error}") from None
    return Column(**{_LISTS.get(n, n): [*v] if n in _LISTS else v for n, v in values.items()})  # type: ignore[arg-type]


def _checked(given: Mapping[str, Any], kinds: Mapping[str, Kind]) -> dict[str, Any]:
    for name in given.keys() - kinds.keys():
        raise InputError(f"There is no key {name!r}.{nearest(name, kinds)}")
    return {name: kinds[name].check(name, value) for name, value in given.items()}


def _lines(findings: Findings) -> Iterator[str]:
    yield "# How toss reads these tables. Edit what is wrong, and give this file to --recipe."
    yield from (_comment(f"Doubt: {warning}") for warning in findings.doubts)
    yield f"version = {_VERSION}"
    if saved := _saved_options(findings.options, findings.readings):
        yield from ["", "[options]", *_pairs(saved)]
    for reading in findings.readings:
        yield from ["", f"[[{reading.table}]]  {_comment(reading.name)}"]
        yield from map(_comment, findings.file(reading.name).guesses)
        yield from _pairs({name: getattr(reading, name) for name in _OF_A_TABLE})
        yield from ["", f"[{reading.table}.columns]"]
        for heading, column in reading.columns.items():
            if column.roles or reading.form not in IDS_ABOVE:
                values = {name: getattr(column, _LISTS.get(name, name)) for name in _OF_A_COLUMN}
                values |= {n: values[n][0] for n in _LISTS if len(values[n] or ()) == 1}
                why = "; ".join(f"{what} from {reason}" for what, reason in column.why.items())
                yield _pairs({heading: values})[0] + (why and f"  {_comment(why)}")


def _saved_options(options: Options, readings: list[Reading]) -> dict[str, Any]:
    given = options.part(Options).in_use()
    saved = {name: given[name] for name in _OPTIONS if name in given}
    # What a column's own line says is not said again. A quality with no heading is named by it.
    said = {
        (role, spelling)
        for reading in readings
        for at, (heading, column) in enumerate(reading.columns.items(), start=1)
        for role in [*column.roles, *column.tasks]
        if role != "quality" or reading.header is not False
        for spelling in (key(heading), str(at))
    } | {(role, "none") for role in ROLES}
    columns = {role: n for role, n in options.columns.items() if (role, key(str(n))) not in said}
    tasks = {t: n for t, n in options.tasks.items() if not {(t, key(n)), ("task", key(n))} & said}
    saved["separator"] = "none" if options.separator == "none" else None
    saved |= {"columns": columns or None, "tasks": options.tasks if tasks else None}
    if rule := options.links:
        name, value = as_option(rule)
        saved |= {name: value, "one_way": (isinstance(rule, ByMeasure) and rule.one_way) or None}
    return {name: value for name, value in saved.items() if value is not None}


def _pairs(values: Mapping[str, Any]) -> list[str]:
    return [
        f"{name if re.fullmatch('[A-Za-z0-9_-]+', name) else _toml(name)} = {_toml(value)}"
        for name, value in values.items()
        if value is not None and value != []
    ]


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_pairs(value))} }}".replace("{  }", "{}")
    # JSON's strings, numbers and lists are TOML's too, but for the control character DEL.
    return json.dumps(value, ensure_ascii=False, default=lambda n: n.item()).replace(
        "\x7f", r"\u007f"
    )


def _comment(text: str) -> str:
    return "# " + re.sub(r"[\x00-\x1f\x7f]", " ", text)
