"""Validate frames that were read from a database."""

import pandas as pd

from toss_neo.importers.checks.build import build
from toss_neo.importers.links.columns import StoredLinks
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import TableName


def from_stored(objects: pd.DataFrame, social: pd.DataFrame, accuracy: pd.DataFrame) -> Tables:
    """The graph as it stands: no id is trimmed, and no link is dropped or joined to another."""
    sheets: dict[TableName, Sheet] = {
        "objects": Sheet("the stored objects", objects, "row", typed=True, exact=True),
        "social": StoredLinks("the stored links", social, "row", typed=True, exact=True),
        "accuracy": Sheet("the stored accuracies", accuracy, "row", typed=True, exact=True),
    }
    return build(sheets, Options(), Findings())
