"""Read a social table in whichever form it has: edges, an adjacency matrix or lists."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.importers.checks.social import Social, read_social
from toss_neo.importers.links.columns import StoredLinks
from toss_neo.importers.links.lists import read_lists
from toss_neo.importers.links.matrix import as_edges, read_matrix
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import distinct_text
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.pairs import distinct, pack_undirected
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import ROLES, TableName, best_matches


def read_any_form(
    sheets: Mapping[TableName, Sheet], ids: Ids, options: Options, findings: Findings
) -> Social:
    """What the social table among `sheets` says. It may list objects that have no link."""
    sheet = sheets["social"]
    if isinstance(sheet, StoredLinks):
        return read_social(sheet, ids, options, findings)
    reshaped = replace(options, columns={})
    if matrix := read_matrix(sheet, lambda: _known_ids(sheets, ids), options, findings):
        labels = pd.DataFrame(
            {"id": matrix.ids}, sheet.cells.index[-len(matrix.ids) :], dtype=object
        )
        codes = ids.read(replace(sheet, cells=labels), "id", np.zeros(len(labels), dtype=bool))
        edges, zeros = as_edges(matrix, sheet, options)
        social = read_social(edges, ids, reshaped, findings)
        findings.file(sheet).roles.clear()  # Those were the columns of the edges, not the file's.
        first, second = (
            codes[at] for at in np.nonzero(zeros & (codes >= 0) & (codes >= 0)[:, None])
        )
        unlinked = np.concatenate([social.unlinked, pack_undirected(first, second)])
        return social._replace(unlinked=distinct(unlinked))
    if lists := read_lists(sheet, options, findings):
        ids.read(lists.objects, "source", np.zeros(len(lists.objects.cells), dtype=bool))
        social = read_social(lists.edges, ids, reshaped, findings)
        findings.roles(sheet, **lists.roles)
        return social
    return read_social(sheet, ids, options, findings)


def _known_ids(sheets: Mapping[TableName, Sheet], ids: Ids) -> list[str]:
    """The ids of the objects table in its order, or else those of the accuracy table."""
    if len(ids) or not (accuracy := sheets.get("accuracy")) or not accuracy.headings:
        return ids.index().tolist()
    owner = (best_matches(accuracy.headings, ROLES["object"]) or accuracy.headings)[0]
    codes, texts = distinct_text(accuracy.cells[owner])
    return [texts[code].strip() for code in pd.unique(codes)]
