"""The columns of a social table beside its two ends, read as the properties of its links."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.ids import is_unicode
from toss_neo.importers.cells.numbers import read_numbers
from toss_neo.importers.cells.types import decide_type, is_storable, plain_value, read_property
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.link_rules import ByMeasure, LinkDistance
from toss_neo.importers.options import Options
from toss_neo.importers.reading import UNUSED
from toss_neo.importers.roles import (
    find_column,
    find_columns,
    given_columns,
    need_columns,
)
from toss_neo.importers.sheet import Mask, Sheet, StoredLinks, distinct_text, rows_where, scalars
from toss_neo.importers.social.sharing import warn_of_memberships
from toss_neo.importers.tables import ENDS, REVERSE
from toss_neo.importers.vocabulary import MEASURES, PERCENT, ROLES, best_matches, key, plain_name
from toss_neo.limits import MAX_ID_CHARS
from toss_neo.text.numbers import is_number

_OF_AN_END = re.compile(r"(source|target)[_. ]?(.+)", re.IGNORECASE | re.DOTALL)
_PERCENT_MARK = re.compile(r"\s*(?:\(\s*%\s*\)|\[\s*%\s*\]|%)\s*")
_BOTH_WAYS = {"undirected", "mutual", "both", "bidirectional", "false", "no", "0"}


@dataclass(frozen=True)
class LinkColumns:
    """What each row says about its link.

    Attributes:
        properties: A column for each property, by the position of the row.
        measure: The property that holds the quality, or the distance under a ceiling.
        types: The properties that tell parallel links apart, such as the kind of radio.
    """

    properties: pd.DataFrame
    measure: str | None
    types: list[str]


def decide_edges(sheet: Sheet, options: Options, findings: Findings) -> None:
    """Decide the roles and the types in a table with a row for each link, or for each direction."""
    ends = need_columns(sheet, ENDS, options)
    if sheet.reading.form is None:
        warn_of_memberships(sheet, ends, findings)
    role = _role(options)
    others = [heading for heading in sheet.headings if heading not in ends]
    types = find_columns(sheet, "link_type", options, best_matches(others, ROLES["link_type"]))
    measure = _measure(sheet, ends, role, options)
    if sheet.header != "present" and "distance" in options.columns:
        findings.roles(sheet, distance=find_column(sheet, "distance", options))
    types = [name for name in types if name not in ends]
    findings.roles(sheet, source=ends[0], target=ends[1], link_type=types)
    findings.roles(sheet, "", **{role: measure})
    said = [n for n in best_matches(others, ROLES["direction"]) if _says_direction(sheet, n)]
    said = find_columns(sheet, "direction", options, said[:1])
    findings.roles(sheet, "its values", direction=said)
    for heading in others:
        try:
            if not (heading == measure and PERCENT.search(heading)):
                decide_type(sheet, heading, options, findings)
        except InputError as doubt:  # A column that no rule uses is no reason to refuse the table.
            if isinstance(options.links, ByMeasure):
                raise
            findings.warn(f"{doubt} Until then, the links keep {shown(heading)} as text.")


def _says_direction(sheet: Sheet, heading: str) -> bool:
    """Gephi's `Type` is `Directed` or `Undirected`. Others say yes or no under `directed`."""
    texts = {text.strip().lower() for text in distinct_text(sheet.cells[heading])[1]}
    return "directed" in key(heading) or bool(texts & {"directed", "undirected", "bidirectional"})


def undirected_rows(sheet: Sheet) -> Mask:
    """The rows that say that they hold for both directions."""
    if heading := sheet.reading.heading("direction"):
        return rows_where(sheet.cells[heading], lambda text: text.strip().lower() in _BOTH_WAYS)
    return np.zeros(len(sheet.cells), dtype=bool)


def _role(options: Options) -> str:
    return "distance" if isinstance(options.links, LinkDistance) else "quality"


def read_columns(sheet: Sheet, options: Options, findings: Findings) -> LinkColumns:
    """Every column but the ends. One that Neo4j cannot store is left out with a warning."""
    reading, role = sheet.reading, _role(options)
    measure, types = reading.heading(role), reading.headings("link_type")
    taken = reading.headings(*ENDS, UNUSED)
    others = [name for name in sheet.headings if name not in taken]
    names = property_names(sheet, others, measure, role, options)
    properties = {}
    for heading, name in names.items():
        if measure and heading in (measure, REVERSE + measure):
            properties[name] = _measured(sheet, heading, name, role, options, findings)
        elif not _can_store(sheet, heading):
            findings.warn(
                f"{sheet.name}: Neo4j cannot store {shown(heading)}, so the links do without it."
            )
        elif (values := read_property(sheet, heading, findings, f"link:{name}")).notna().any():
            properties[name] = values
    return LinkColumns(
        pd.DataFrame(properties, index=pd.RangeIndex(len(sheet.cells))),
        names[measure] if measure else None,
        [names[heading] for heading in types if names.get(heading) in properties],
    )


def _measure(sheet: Sheet, ends: list[str], role: str, options: Options) -> str | None:
    """The heading of the quality or the distance. A rule needs one."""
    others = [heading for heading in sheet.headings if heading not in ends]
    if (given := given_columns(sheet, role, options)) is not None:
        found = [heading for heading in others if heading in given]
    elif sheet.header != "present":
        found = [heading for heading in sheet.headings[2:3] if heading in others]
    else:
        found = [role] if role in others else best_matches(others, ROLES[role])
    if not isinstance(options.links, ByMeasure):
        # Without a rule, the edge of a graph is an edge whatever its weight.
        is_weight = sheet.exact and not given and list(map(key, found)) == ["weight"]
        return found[0] if found and not is_weight and not isinstance(sheet, StoredLinks) else None
    # Zigbee2MQTT gives each quality under two names.
    if found and all(sheet.cells[found[0]].equals(sheet.cells[other]) for other in found[1:]):
        return found[0]
    return need_columns(sheet, [*ENDS, role], options)[-1]


def _can_store(sheet: Sheet, heading: str) -> bool:
    if not heading or not is_unicode(heading) or "\0" in heading or len(heading) > MAX_ID_CHARS:
        return False
    column = sheet.cells[heading]
    if not sheet.typed or column.dtype.kind in "ifb":
        return True
    return all(value is None or is_storable(value) for value in map(plain_value, scalars(column)))


def _measured(
    sheet: Sheet, heading: str, name: str, role: str, options: Options, findings: Findings
) -> "pd.Series[Any]":
    """A quality or a distance. Under a rule it has to be a number."""
    is_needed = isinstance(options.links, ByMeasure)
    percent = bool(PERCENT.search(heading)) and not isinstance(sheet, StoredLinks)
    if not percent and _can_store(sheet, heading):
        values = read_property(sheet, heading, findings, f"link:{name}")
        if values.dtype.kind in "if" or not is_needed:
            return values
    if percent:
        findings.kinds[f"link:{name}"] = "percent"
    faults = findings if is_needed else Findings()
    return pd.Series(read_numbers(sheet, heading, f"the {role}", faults, percent=percent))


def property_names(
    sheet: Sheet, headings: list[str], measure: str | None, role: str, options: Options
) -> dict[str, str]:
    """The property that each column becomes."""
    names = {heading: heading for heading in headings}
    if sheet.header != "present":
        for given in {"distance", "link_type"}:
            names |= dict.fromkeys(sheet.reading.headings(given)[:1], given)
        if (
            measure
            and names[measure] == measure
            and any(map(is_number, distinct_text(sheet.cells[measure])[1][:100]))
        ):
            is_known = role in options.columns or isinstance(options.links, ByMeasure)
            names[measure] = role if is_known else "weight"
    for heading, name in names.items():
        if heading.removeprefix(REVERSE) in names and heading.startswith(REVERSE):
            names[heading] = REVERSE + names[heading.removeprefix(REVERSE)]
            continue
        wanted = name if sheet.exact or heading != measure else _PERCENT_MARK.sub("", name) or role
        wanted = wanted if sheet.typed else plain_name(wanted)
        wanted = f"other_{wanted}" if wanted in ENDS else wanted
        while wanted != name and wanted in names.values():
            wanted += "_"
        names[heading] = wanted
    return names


def mirrors(names: Iterable[str]) -> dict[str, str]:
    """The columns that trade places when a link is turned round.

    >>> mirrors(["source_port", "target_port", "source_file"])
    {'source_port': 'target_port', 'target_port': 'source_port'}
    """
    sides: dict[str, dict[str, str]] = {}
    for name in names:
        if found := _OF_AN_END.fullmatch(name):
            sides.setdefault(found[2], {})[found[1].lower()] = name
    both = [(ends["source"], ends["target"]) for ends in sides.values() if len(ends) == 2]
    return {one: other for pair in both for one, other in (pair, pair[::-1])}


def with_both_directions(sheet: Sheet) -> Sheet:
    """From `source_tq` and `target_tq`, add `tq` as one measure that has two directions."""
    added: dict[str, pd.Series[Any]] = {}
    for heading, other in mirrors(sheet.headings).items():
        stem = heading[len("source") :].lstrip("_. ")
        if (
            heading.lower().startswith("source")
            and key(stem) in MEASURES
            and stem not in sheet.headings
        ):
            added |= {stem: sheet.cells[heading], REVERSE + stem: sheet.cells[other]}
    return replace(sheet, cells=sheet.cells.assign(**added)) if added else sheet


def holds_both_directions(names: Collection[str]) -> bool:
    """Whether a row measures its link each way, as with `source_tq` and `target_tq`."""
    stems = (name[len("source") :] for name in mirrors(names))
    return any(key(stem) in MEASURES for stem in stems) or any(
        name.startswith(REVERSE) for name in names
    )
