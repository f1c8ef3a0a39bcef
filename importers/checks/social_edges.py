"""Gather the social edges of one import, from its table and from its rule."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.checks.social import Social
from toss_neo.importers.checks.social_forms import read_any_form
from toss_neo.importers.link_rules import ByPosition, LinkDistance, LinkQuality, Sharing, rule_name
from toss_neo.importers.links.columns import StoredLinks
from toss_neo.importers.links.position_columns import find_coordinates, read_coordinates
from toss_neo.importers.links.positions import Coordinates, with_position, without_lost_fixes
from toss_neo.importers.links.sharing import (
    link_by_sharing,
    membership_column,
    read_memberships,
    shared_column,
    values_in,
    warn_of_near_misses,
)
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes
from toss_neo.importers.sheets.findings import Findings, listed, shown
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.pairs import Pairs, distinct, unpack, without
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.tables import ENDS, RULE, Tables
from toss_neo.importers.vocabulary import TableName, key, plain_name
from toss_neo.progress import progress


class SocialEdges:
    """Reads while faults are being collected, and links once the sheets are known to have none."""

    def __init__(
        self, sheets: Mapping[TableName, Sheet], options: Options, findings: Findings
    ) -> None:
        _check_links(sheets, options)
        self._sheets, self._options, self._findings = sheets, options, findings
        self._coordinates: Coordinates | None = None
        self._memberships: tuple[str, dict[int, list[str]]] | None = None
        self._social = Social()

    def read_objects(self, sheet: Sheet, codes: Codes) -> None:
        """Take the positions from the objects table, whose rows have these `codes`."""
        options = self._options
        if isinstance(options.links, ByPosition):
            self._coordinates = read_coordinates(sheet, codes, options, self._findings)
        elif options.columns or not isinstance(self._sheets.get("social"), StoredLinks):
            self._coordinates = find_coordinates(sheet, codes, options, self._findings)

    def read_social(self, ids: Ids) -> None:
        """Read the social table, if there is one."""
        sheet, rule = self._sheets.get("social"), self._options.links
        if sheet and isinstance(rule, Sharing) and (heading := membership_column(sheet, rule)):
            held = read_memberships(sheet, heading, ids, self._options, self._findings)
            self._memberships = heading, held
        elif sheet:
            self._social = read_any_form(self._sheets, ids, self._options, self._findings)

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
            from toss_neo.importers.links.spatial import link_by_position  # Only this needs scipy.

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


def _check_links(sheets: Mapping[TableName, Sheet], options: Options) -> None:
    if isinstance(options.links, ByPosition) and "objects" not in sheets:
        raise InputError("Links by position need the positions. Give their table with --objects.")
    if isinstance(options.links, LinkQuality) and "social" not in sheets:
        raise InputError("--min-quality needs the measured links. Give their table with --social.")
    if isinstance(options.links, LinkDistance) and "social" not in sheets:
        raise InputError("--max-distance needs the distances. Give their table with --social.")
