"""Put sheets in order before their rows are read: summaries, missing values and kinds of id."""

from collections.abc import Sequence

from toss_neo.importers.options import Options
from toss_neo.importers.sheets.cells import distinct_text
from toss_neo.importers.sheets.columns import column_called, first_column, likely_owner
from toss_neo.importers.sheets.findings import Findings
from toss_neo.importers.sheets.id_spaces import separate_spaces
from toss_neo.importers.sheets.missing import blanked, is_one_of
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.sheets.summaries import without_summary_rows
from toss_neo.importers.vocabulary import ROLES, TableName, best_matches

_ID_ROLES: dict[TableName, list[str]] = {
    "objects": ["id"],
    "social": ["source", "target"],
    "accuracy": ["object"],
    "reports": ["object"],
}


def prepare(
    sheets: Sequence[tuple[TableName, Sheet]], options: Options, findings: Findings
) -> list[Sheet]:
    """The same sheets, in the same order."""
    ids = {sheet: _id_columns(sheet, table, options) for table, sheet in sheets}
    links = [sheet for table, sheet in sheets if table == "social"]
    linked: set[str] = set()

    def is_linked(name: str) -> bool:
        if not linked:
            for sheet in links:
                linked.update(*(distinct_text(sheet.cells[end])[1] for end in ids[sheet]))
        return name in linked

    columns = [(sheet, heading) for sheet, headings in ids.items() for heading in headings]
    renamed = separate_spaces(columns, options.id_space, findings)
    prepared = []
    for table, original in sheets:
        sheet = renamed.get(original, original)
        if marks := set(options.missing) - {"none"}:
            names = {*ids[original], *(_heading(sheet, role, options) for role in ("task", "time"))}
            values = [heading for heading in sheet.headings if heading not in names]
            sheet = blanked(sheet, values, is_one_of(marks, sheet.decimal), findings)
        if table != "social" and not sheet.exact and ids[original]:
            sheet = without_summary_rows(sheet, ids[original][0], is_linked, findings)
        prepared.append(sheet)
    return prepared


def _id_columns(sheet: Sheet, table: TableName, options: Options) -> list[str]:
    """The columns that are likely to hold ids. The check of each table has the last word."""
    roles = _ID_ROLES[table]
    found = [heading for role in roles if (heading := _heading(sheet, role, options))]
    if len(found) == len(roles):
        return found
    if table == "social" or not sheet.headings:
        return sheet.headings[:2]
    return [(table == "reports" and likely_owner(sheet, is_log=True)) or first_column(sheet)]


def _heading(sheet: Sheet, role: str, options: Options) -> str | None:
    if role in options.columns:
        return column_called(sheet, options.columns[role])
    return next(iter(best_matches(sheet.headings, ROLES[role])), None)
