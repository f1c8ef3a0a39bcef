"""Gather the social edges of one import, from its table and from its rule."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.checks.social import read_social
from toss_neo.importers.link_rules import ByPosition, LinkQuality
from toss_neo.importers.links.positions import Positions, read_positions
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import Codes
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.pairs import Pairs, distinct, unpack
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.tables import Tables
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
        self._pairs: Pairs = np.empty(0, dtype=np.int64)

    def read_objects(self, sheet: Sheet, codes: Codes) -> None:
        """Take what a rule needs from the objects table, whose rows have these `codes`."""
        if isinstance(self._options.links, ByPosition):
            self._positions = read_positions(sheet, codes, self._options, self._findings)

    def read_social(self, ids: Ids) -> None:
        """Read the social table, if there is one."""
        if sheet := self._sheets.get("social"):
            self._pairs = read_social(sheet, ids, self._options, self._findings)

    def add_to(self, tables: Tables) -> Tables:
        """The same tables with their social edges, and with the notes that making them left."""
        pairs, ids = self._pairs, pd.CategoricalDtype(tables.social["source"].cat.categories)
        if self._positions and isinstance(rule := self._options.links, ByPosition):
            placed = _place(self._positions, pd.Index(tables.objects["id"]), rule)
            pairs = distinct(np.concatenate([pairs, placed]))
        source, target = (pd.Categorical.from_codes(codes, dtype=ids) for codes in unpack(pairs))
        social = pd.DataFrame({"source": source, "target": target}, copy=False)
        return replace(tables, social=social, notes=dict(self._findings.notes))


def _check_links(sheets: Mapping[TableName, Sheet], options: Options) -> None:
    if isinstance(options.links, ByPosition) and "objects" not in sheets:
        raise InputError("Links by position need the positions. Give their table with --objects.")
    if isinstance(options.links, LinkQuality) and "social" not in sheets:
        raise InputError("--min-quality needs the measured links. Give their table with --social.")


def _place(positions: Positions, ids: "pd.Index[str]", rule: ByPosition) -> Pairs:
    from toss_neo.importers.links.spatial import link_by_position  # Only this needs scipy.

    # Each object once, in the order of the ids, so that the order of the rows breaks no tie.
    codes, rows = np.unique(positions.codes, return_index=True)
    rows = rows[ids[codes].argsort()]
    with progress("Linking by position"):
        ordered = positions._replace(codes=positions.codes[rows], points=positions.points[rows])
        return link_by_position(ordered, rule)
