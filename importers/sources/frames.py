"""Import pandas DataFrames, which a user gives or a database held."""

from dataclasses import replace
from typing import Any, Literal

import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.assembly.build import build
from toss_neo.importers.findings import Findings, shown
from toss_neo.importers.options import Frames, Options
from toss_neo.importers.recipe import begin
from toss_neo.importers.sheet import Sheet, StoredLinks, as_text
from toss_neo.importers.tables import Tables
from toss_neo.importers.vocabulary import ROLES, ROLES_OF, TableName, best_matches
from toss_neo.options import keywords_of


@keywords_of(Frames)
def from_frames(options: Frames) -> Tables:
    """Validate frames as `read_tables` validates files. The frames are left as they are.

    Properties keep their names and types. An index that has a name or holds text is a column.

    >>> from_frames(
    ...     social=pd.DataFrame({"from": [1, 2], "to": [2, 3]}),
    ...     accuracy=pd.DataFrame({"device": [1, 3], "rain": [0.9, 0.5], "snow": [None, 1.0]}),
    ... ).counts()
    {'objects': 3, 'tasks': 2, 'social_edges': 2, 'accuracy_edges': 3}
    """
    frames: dict[TableName, pd.DataFrame | None] = {
        "objects": options.objects,
        "social": options.social,
        "accuracy": options.accuracy,
        "reports": options.reports,
    }
    options, findings = begin(options)
    sheets = [
        (table, replace(frame_sheet(frame, table, findings), exact=options.exact))
        for table, frame in frames.items()
        if frame is not None
    ]
    if not sheets:
        raise InputError("Give from_frames the frames social= and accuracy=.")
    return build(sheets, options, findings)


def frame_sheet(frame: pd.DataFrame, table: TableName, findings: Findings) -> Sheet:
    """A frame as a sheet. A fault in it is reported by the row's label in the index."""
    name = f"the {table} frame"
    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            f"{table}= takes a pandas DataFrame, not {type(frame).__name__}. "
            "For a file, use read_tables."
        )
    if frame.shape == (0, 0):
        frame = pd.DataFrame(columns=ROLES_OF[table])
    is_numbered = frame.columns.equals(pd.RangeIndex(frame.shape[1]))
    cells = frame.set_axis(pd.Index(map(as_text, frame.columns), dtype=object), axis=1)
    levels = _index_columns(cells, table)
    for at, (heading, values) in enumerate(levels.items()):
        cells.insert(at, heading, values)
    if cells.columns.has_duplicates:
        twice = cells.columns[cells.columns.duplicated()][0]
        raise InputError(f"Two columns of {name} are called {shown(twice)}. Rename one.")
    empty = cells.isna().all(axis=1)
    findings.count("empty rows skipped", empty.sum())
    header: Literal["present", "absent"] = "absent" if is_numbered and not levels else "present"
    cells = cells[~empty] if empty.any() else cells
    return Sheet(name, cells, "row", typed=True, header=header, reading=findings.reading(table))


def _index_columns(cells: pd.DataFrame, table: TableName) -> "dict[str, pd.Index[Any]]":
    """The levels of the index that hold data, as after `set_index` or `pivot`."""
    index = cells.index
    named = {
        as_text(level): index.get_level_values(at)
        for at, level in enumerate(index.names)
        if level is not None and as_text(level) not in cells
    }
    role = ROLES_OF[table][0]
    if named or table == "social" or best_matches(cells.columns, ROLES[role]):
        return named
    # Unnamed numbers are taken for ids only where no column could be: in a matrix of floats.
    is_matrix = table == "accuracy" and all(dtype.kind == "f" for dtype in cells.dtypes)
    return {role: index} if is_matrix or index.inferred_type == "string" else {}


def from_stored(objects: pd.DataFrame, social: pd.DataFrame, accuracy: pd.DataFrame) -> Tables:
    """The graph as it stands: no id is trimmed, and no link is dropped or joined to another."""
    sheets: dict[TableName, Sheet] = {
        "objects": Sheet("the stored objects", objects, "row", typed=True, exact=True),
        "social": StoredLinks("the stored links", social, "row", typed=True, exact=True),
        "accuracy": Sheet("the stored accuracies", accuracy, "row", typed=True, exact=True),
    }
    return build([*sheets.items()], Options(), Findings())
