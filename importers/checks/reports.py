"""Turn a log of reports into the objects and accuracy tables.

A row is one object's report for one period, such as a day. An object's accuracy for a task is
the share of all the periods in which it gave a value in that task's column.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from toss_neo.errors import InputError
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import distinct_text, is_blank, rows_where
from toss_neo.importers.sheets.columns import named_column, need_columns
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.sheets.ids import Ids
from toss_neo.importers.sheets.numbers import rounded_share
from toss_neo.importers.sheets.pairs import distinct, pack, unpack
from toss_neo.importers.sheets.properties import NO_NUMBER
from toss_neo.importers.sheets.sheet import Sheet


def split_reports(sheet: Sheet, options: Options, findings: Findings) -> tuple[Sheet, Sheet]:
    """The objects, with each column that never changes for an object, and their accuracy."""
    owner, time = need_columns(sheet, ["object", "time"], options)
    ids, periods = Ids("object", findings), Ids("period", findings)
    owners, times = ids.read(sheet, owner), periods.read(sheet, time)
    findings.check()
    _, firsts = np.unique(owners, return_index=True)

    def is_constant(heading: str) -> bool:
        codes, _ = distinct_text(sheet.cells[heading])
        return bool((codes == codes[firsts][owners]).all())

    others = [heading for heading in sheet.headings if heading not in (owner, time)]
    tasks = {task: named_column(sheet, name) for task, name in options.tasks.items()}
    tasks = tasks or {heading: heading for heading in others if not is_constant(heading)}
    if not tasks:
        raise InputError(f"No column of {sheet.name} changes. Name the tasks with --task NAME.")

    shares = []
    for heading in tasks.values():
        silent = rows_where(sheet.cells[heading], _says_nothing)
        reporters, _ = unpack(distinct(pack(owners[~silent], times[~silent])))
        shares.append(rounded_share(np.bincount(reporters, minlength=len(ids)), len(periods)))
    accuracy = pd.DataFrame(
        {
            "object": np.tile(ids.index(), len(tasks)),
            "task": np.repeat(list(tasks), len(ids)),
            "accuracy": np.concatenate(shares),
        },
        index=np.tile(sheet.cells.index[firsts], len(tasks)),
    )
    constant = [name for name in others if name not in tasks.values() and is_constant(name)]
    objects = sheet.cells[[owner, *constant]].iloc[firsts].assign(**{owner: ids.index()})
    return replace(sheet, cells=objects), Sheet(sheet.name, accuracy, sheet.unit, typed=True)


def _says_nothing(text: str) -> bool:
    return is_blank(text) or bool(NO_NUMBER.fullmatch(text.strip()))
