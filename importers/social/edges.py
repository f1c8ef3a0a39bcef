"""Gather the social edges of one import, from its table in any form and from its rule."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.cells.ids import UNKNOWN, Ids
from toss_neo.importers.cells.pairs import (
    NO_PAIRS,
    Pairs,
    distinct,
    pack,
    pack_undirected,
    repeats,
    unpack,
    without,
)
from toss_neo.importers.findings import Findings, and_more, listed, shown
from toss_neo.importers.link_rules import (
    ByMeasure,
    ByPosition,
    LinkDistance,
    LinkQuality,
    Sharing,
    rule_name,
)
from toss_neo.importers.objects.positions import (
    Coordinates,
    read_coordinates,
    with_position,
    without_lost_fixes,
)
from toss_neo.importers.options import Options
from toss_neo.importers.sheet import (
    Codes,
    Mask,
    Sheet,
    StoredLinks,
    distinct_text,
    is_blank,
    rows_where,
)
from toss_neo.importers.social.adjacency import (
    as_edges,
    decide_lists,
    is_matrix,
    read_lists,
    read_matrix,
)
from toss_neo.importers.social.columns import (
    LinkColumns,
    decide_edges,
    read_columns,
    undirected_rows,
)
from toss_neo.importers.social.directions import (
    both_ways,
    doubt_directions,
    join_directions,
)
from toss_neo.importers.social.measures import (
    REPEATS,
    WEIGHTLESS,
    is_dead,
    is_measured_type,
    passing,
    readings,
    says_no,
)
from toss_neo.importers.social.sharing import (
    decide_memberships,
    link_by_sharing,
    read_memberships,
    shared_column,
    values_in,
    warn_of_near_misses,
)
from toss_neo.importers.tables import ENDS, ONE_WAY, REVERSE, RULE, Tables
from toss_neo.importers.vocabulary import TableName, best_matches, key, plain_name
from toss_neo.progress import progress

_SAYS_IF_LINKED = [
    {start + word for start in ("", "is") for word in ("connected", "linked", "reachable")}
]


class Social(NamedTuple):
    """What a social table says, in the codes of objects. `Tables` and `Edits` have the terms."""

    pairs: Pairs = NO_PAIRS
    links: pd.DataFrame | None = None
    unlinked: Pairs = NO_PAIRS
    blank: Pairs = NO_PAIRS
    has_columns: bool = False


def decide_social(sheet: Sheet, options: Options, findings: Findings) -> None:
    """Decide the form of the social table, and what its columns mean."""
    reading, rule = sheet.reading, options.links
    if isinstance(sheet, StoredLinks):
        reading.form = "edges"
    if isinstance(rule, Sharing) and decide_memberships(sheet, rule, options, findings):
        reading.form = "memberships"
    elif reading.form == "matrix" or (not reading.form and is_matrix(sheet, options, findings)):
        reading.form = "matrix"
    elif reading.form in (None, "lists", "lines") and decide_lists(sheet, options, findings):
        reading.form = reading.form or "lists"
    else:
        decide_edges(sheet, options, findings)
        reading.form = "edges"


class SocialEdges:
    """Reads while faults are being collected, and links once the sheets are known to have none."""

    def __init__(
        self, sheets: Mapping[TableName, Sheet], options: Options, findings: Findings
    ) -> None:
        self._sheets, self._options, self._findings = sheets, options, findings
        self._coordinates: Coordinates | None = None
        self._memberships: tuple[str, dict[int, list[str]]] | None = None
        self._social = Social()

    def read_objects(self, sheet: Sheet, codes: Codes) -> None:
        """Take the positions from the objects table, whose rows have these `codes`."""
        self._coordinates = read_coordinates(sheet, codes, self._options, self._findings)

    def read_social(self, ids: Ids) -> None:
        """Read the social table, if there is one."""
        sheet = self._sheets.get("social")
        if sheet and sheet.reading.form == "memberships":
            held = read_memberships(sheet, ids, self._findings)
            self._memberships = sheet.reading.headings("sharing")[0], held
        elif sheet:
            self._social = _read_any_form(self._sheets, ids, self._options, self._findings)

    def add_to(self, tables: Tables) -> Tables:
        """The same tables with their social edges, and with the notes that making them left."""
        social, rule, objects = self._social, self._options.links, tables.objects
        ids = pd.CategoricalDtype(tables.social["source"].cat.categories)
        edits = replace(
            tables.edits,
            unlinked=_frame(social.unlinked, ids),
            blank=_frame(social.blank, ids),
            has_columns=social.has_columns,
        )
        if self._coordinates:
            objects = with_position(objects, self._coordinates)
            if not self._options.keep_zero:
                objects = without_lost_fixes(objects, self._coordinates)
        if self._coordinates and isinstance(rule, ByPosition):
            from toss_neo.importers.social.spatial import link_by_position  # Only this needs scipy.

            keep_zero = self._options.keep_zero
            with progress("Linking by position"):
                made = link_by_position(
                    self._coordinates.positions(keep_zero=keep_zero), ids.categories, rule
                )
            social = _with_rule(social, made, rule)
            edits = replace(
                edits, rule=rule, on_globe=self._coordinates.on_globe, keep_zero=keep_zero
            )
        elif isinstance(rule, Sharing):
            objects, rule = self._with_shared_values(objects, rule)
            warn_of_near_misses(objects[rule.column], rule, self._findings)
            social = _with_rule(social, link_by_sharing(objects[rule.column], rule), rule)
            edits = replace(edits, rule=rule, memberships=self._memberships is not None)
        if (links := social.links) is not None:
            links = links.assign(
                **{end: pd.Categorical.from_codes(links[end], dtype=ids) for end in ENDS}
            )
        pairs, notes = _frame(social.pairs, ids), dict(self._findings.notes)
        return replace(tables, objects=objects, social=pairs, links=links, edits=edits, notes=notes)

    def _with_shared_values(
        self, objects: pd.DataFrame, rule: Sharing
    ) -> tuple[pd.DataFrame, Sharing]:
        """The objects with any memberships as a property, and the rule by that property's name."""
        name = shared_column(objects.columns.drop("id"), rule)
        if self._memberships:
            heading, held = self._memberships
            name = name or ("other_id" if key(heading) == "id" else plain_name(heading))
            own = objects[name].tolist() if name in objects else [None] * len(objects)
            lists = [
                sorted({*values_in(cell), *held.get(code, ())}) or None
                for code, cell in enumerate(own)
            ]
            objects = objects.assign(**{name: pd.Series(lists, dtype=object)})
        elif name is None:
            headings = [
                heading
                for table in ("social", "objects")
                if (sheet := self._sheets.get(table))
                for heading in sheet.headings
            ]
            raise InputError(
                f"--sharing needs values in a column {shown(rule.column)}, of the objects table or "
                f"of a social table of memberships. The columns are {listed(headings)}."
            )
        return objects, Sharing(name)


def _frame(pairs: Pairs, ids: pd.CategoricalDtype) -> pd.DataFrame:
    source, target = (pd.Categorical.from_codes(codes, dtype=ids) for codes in unpack(pairs))
    return pd.DataFrame({"source": source, "target": target}, copy=False)


def _with_rule(social: Social, made: Pairs, rule: ByPosition | Sharing) -> Social:
    """Add a marked link for each pair that the rule makes and the table does not list."""
    made = without(made, social.pairs)
    if not len(made):
        return social
    listed = social.links
    if listed is None:
        listed = pd.DataFrame(dict(zip(ENDS, unpack(social.pairs), strict=True)))
    marked = pd.DataFrame(dict(zip(ENDS, unpack(made), strict=True)))
    marked[RULE] = pd.Series([rule_name(rule)], dtype="string").array.repeat(len(made))
    links = pd.concat([listed, marked], ignore_index=True)
    return social._replace(pairs=distinct(np.concatenate([social.pairs, made])), links=links)


def check_rule(sheets: Mapping[TableName, Sheet], options: Options) -> None:
    """Refuse a rule whose table is missing."""
    if isinstance(options.links, ByPosition) and "objects" not in sheets:
        raise InputError("Links by position need the positions. Give their table with --objects.")
    if isinstance(options.links, LinkQuality) and "social" not in sheets:
        raise InputError("--min-quality needs the measured links. Give their table with --social.")
    if isinstance(options.links, LinkDistance) and "social" not in sheets:
        raise InputError("--max-distance needs the distances. Give their table with --social.")


def _read_any_form(
    sheets: Mapping[TableName, Sheet], ids: Ids, options: Options, findings: Findings
) -> Social:
    """What the social table among `sheets` says. It may list objects that have no link."""
    sheet = sheets["social"]
    if sheet.reading.form == "matrix":
        matrix = read_matrix(sheet, lambda: _known_ids(sheets, ids), findings)
        labels = pd.DataFrame(
            {"id": matrix.ids}, sheet.cells.index[-len(matrix.ids) :], dtype=object
        )
        codes = ids.read(replace(sheet, cells=labels), "id", np.zeros(len(labels), dtype=bool))
        edges, zeros = as_edges(matrix, sheet, options)
        social = _read_edges(edges, ids, options, findings)
        first, second = (
            codes[at] for at in np.nonzero(zeros & (codes >= 0) & (codes >= 0)[:, None])
        )
        unlinked = np.concatenate([social.unlinked, pack_undirected(first, second)])
        return social._replace(unlinked=distinct(unlinked))
    if sheet.reading.form != "edges":
        sheet, objects = read_lists(sheet, findings)
        ids.read(objects, "source", np.zeros(len(objects.cells), dtype=bool))
    return _read_edges(sheet, ids, options, findings)


def _known_ids(sheets: Mapping[TableName, Sheet], ids: Ids) -> list[str]:
    """The ids of the objects table in its order, or else those of the accuracy table."""
    if len(ids) or not (accuracy := sheets.get("accuracy")) or not accuracy.headings:
        return ids.index().tolist()
    codes, texts = distinct_text(accuracy.cells[accuracy.reading.headings("object")[0]])
    return [texts[code].strip() for code in pd.unique(codes)]


def _read_edges(sheet: Sheet, ids: Ids, options: Options, findings: Findings) -> Social:
    """Each linked pair once, and its links if they have properties."""
    ends = sheet.reading.headings(*ENDS)
    sheet = sheet if sheet.exact else _without_lone_ids(sheet, ends, ids, findings)
    columns = read_columns(sheet, options, findings)
    if not (columns.measure or options.keep_zero or isinstance(sheet, StoredLinks)):
        _warn_of_denials(sheet, findings)
    forth, back = readings(columns)
    unmeasured = np.isnan(forth) & np.isnan(back)
    has_rule = isinstance(options.links, ByMeasure)
    blank = unmeasured
    if not has_rule:
        blank = (
            unmeasured
            & (not sheet.exact and not options.keep_zero)
            & is_measured_type(columns, unmeasured)
        )
    silent = blank | (is_dead(forth, options) & is_dead(back, options))

    source, target = (ids.read(sheet, heading, ~silent) for heading in ends)
    known = (source >= 0) & (target >= 0)
    unknown = ~silent & ((source == UNKNOWN) | (target == UNKNOWN))
    findings.count("social rows with an unknown object dropped", unknown.sum(), sheet)
    findings.count("self-loops dropped", (~silent & known & (source == target)).sum(), sheet)
    usable = known & (source != target) & ~blank
    findings.count(WEIGHTLESS, (silent & ~usable).sum(), sheet)

    if columns.properties.isna().all(axis=None):
        pairs = distinct(pack_undirected(source[usable], target[usable]))
        findings.count(REPEATS, usable.sum() - len(pairs), sheet)
        blanks = pairs if columns.measure and not sheet.exact else NO_PAIRS
        return Social(pairs, blank=blanks, has_columns=len(sheet.headings) > len(ENDS))
    if (
        isinstance(options.links, LinkQuality)
        and len(columns.properties.columns) == 1
        and not sheet.exact
    ):
        repeats(sheet, pack(source, target), forth, usable, "the quality", findings)
    social = _links(sheet, source, target, usable, columns, options, findings)

    if columns.measure and not sheet.exact and (usable & unmeasured).any():
        heard = distinct(
            pack_undirected(source[usable & ~unmeasured], target[usable & ~unmeasured])
        )
        social = social._replace(blank=without(social.pairs, heard))
    named = pack_undirected(source[usable & silent], target[usable & silent])
    lost = blank & known & (source != target) & (not options.missing)
    lost[usable & silent] = pd.Index(named).isin(social.unlinked)
    if lost.any() and not (has_rule or sheet.reading.is_fixed):
        dropped = findings.file(sheet).dropped[WEIGHTLESS]  # Some leave their pair another link.
        findings.warn(
            f"{sheet.place(int(lost.argmax()))}: {shown(columns.measure)} is zero or blank, so "
            f"the row is no link{and_more(dropped)}. To keep such links, use --keep-zero."
            + (
                ""
                if sheet.header == "present"
                else " If these are neighbours, use --social-form lists."
            )
        )
    return social


def _without_lone_ids(sheet: Sheet, ends: list[str], ids: Ids, findings: Findings) -> Sheet:
    """A row that holds one end and nothing else lists an object with no link."""
    blank = [rows_where(sheet.cells[end], is_blank) for end in ends]
    lone = blank[0] != blank[1]
    for heading in set(sheet.headings) - set(ends) if lone.any() else ():
        lone &= rows_where(sheet.cells[heading], is_blank)
    for end, other in zip(ends, blank[::-1], strict=True) if lone.any() else ():
        ids.read(sheet.only(lone & other), end, np.zeros((lone & other).sum(), dtype=bool))
    findings.count("social rows that name one object and no link", lone.sum(), sheet)
    return sheet.only(~lone)


def _links(
    sheet: Sheet,
    source: Codes,
    target: Codes,
    usable: Mask,
    columns: LinkColumns,
    options: Options,
    findings: Findings,
) -> Social:
    """Join the `usable` rows into links, and keep those that pass."""
    rows = np.flatnonzero(usable)
    source, target, properties = source[rows], target[rows], columns.properties.take(rows)
    is_stored = isinstance(sheet, StoredLinks)
    is_stored |= any(name.startswith(REVERSE) for name in properties.columns)
    whole = undirected_rows(sheet)[rows] | is_stored
    joined = join_directions(source, target, properties, columns.types, whole)
    forth, back = (values[rows] for values in readings(columns))
    kept = passing(sheet, joined, forth, back, whole, options, findings)

    links = both_ways(properties, kept)
    if not is_stored:
        doubt_directions(sheet, properties, target, joined, findings)
    reverse = [name for name in links.columns if name.startswith(REVERSE)]
    if isinstance(options.links, ByMeasure) and options.links.one_way and reverse:
        differs = links[reverse].notna().any(axis=1)
        links[ONE_WAY] = differs.astype("boolean").where(differs)
    links = links.loc[:, links.notna().any()]
    links.insert(0, "source", source[kept.forward])
    links.insert(1, "target", target[kept.forward])
    pairs = distinct(pack_undirected(source[kept.forward], target[kept.forward]))
    findings.count("parallel links kept", len(links) - len(pairs))
    unlinked = without(distinct(pack_undirected(source, target)), pairs)
    return Social(
        pairs, links if len(links.columns) > len(ENDS) else None, unlinked, has_columns=True
    )


def _warn_of_denials(sheet: Sheet, findings: Findings) -> None:
    """A table may list every pair, and say of each whether it is linked."""
    for heading in best_matches(sheet.headings, _SAYS_IF_LINKED):
        denied = rows_where(sheet.cells[heading], lambda text: says_no(text) or text == "0")
        if denied.any():
            findings.warn(
                f"{sheet.place(int(denied.argmax()))}: the row became a link, though its "
                f"{shown(heading)} says no{and_more(denied.sum())}. To leave such rows out, use "
                f"--column quality={heading}. To keep them, use --keep-zero."
            )
