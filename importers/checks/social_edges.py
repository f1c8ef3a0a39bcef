"""Gather the social edges of one import, from its table and from its rule."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.checks.social import Social, read_social
from toss_neo.importers.link_rules import ByPosition, LinkDistance, LinkQuality, Sharing, rule_name
from toss_neo.importers.links.positions import Positions, read_positions
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.pairs import Pairs, distinct, unpack, without
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.tables import ENDS, RULE, Tables
from toss_neo.importers.vocabulary import TableName
from toss_neo.progress import progress


class SocialEdges:
    """Reads while faults are being collected, and links once the sheets are known to have none."""

    def __init__(
        self, sheets: Mapping[TableName, Sheet], options: Options, findings: Findings
    ) -> None:
        _check_links(sheets, options)
        self._sheets, self._options, self._findings = sheets, options, findings
        self._positions: Positions | None = None
        self._social = Social()

    def read_objects(self, sheet: Sheet, codes: Codes) -> None:
        """Take what a rule needs from the objects table, whose rows have these `codes`."""
        if isinstance(self._options.links, ByPosition):
            self._positions = read_positions(sheet, codes, self._options, self._findings)

    def read_social(self, ids: Ids) -> None:
        """Read the social table, if there is one."""
        if sheet := self._sheets.get("social"):
            self._social = read_social(sheet, ids, self._options, self._findings)

    def add_to(self, tables: Tables) -> Tables:
        """The same tables with their social edges, and with the notes that making them left."""
        social, rule = self._social, self._options.links
        ids = pd.CategoricalDtype(tables.social["source"].cat.categories)
        edits = replace(
            tables.edits, unlinked=_frame(social.unlinked, ids), blank=_frame(social.blank, ids)
        )
        if self._positions and isinstance(rule, ByPosition):
            social = _with_rule(social, _place(self._positions, ids.categories, rule), rule)
            edits = replace(edits, rule=rule, keep_zero=self._options.keep_zero)
        if (links := social.links) is not None:
            links = links.assign(
                **{end: pd.Categorical.from_codes(links[end], dtype=ids) for end in ENDS}
            )
        notes = dict(self._findings.notes)
        return replace(
            tables, social=_frame(social.pairs, ids), links=links, edits=edits, notes=notes
        )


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


def _place(positions: Positions, ids: "pd.Index[str]", rule: ByPosition) -> Pairs:
    from toss_neo.importers.links.spatial import link_by_position  # Only this needs scipy.

    # Each object once, in the order of the ids, so that the order of the rows breaks no tie.
    codes, rows = np.unique(positions.codes, return_index=True)
    rows = rows[ids[codes].argsort()]
    with progress("Linking by position"):
        ordered = positions._replace(codes=positions.codes[rows], points=positions.points[rows])
        return link_by_position(ordered, rule)
