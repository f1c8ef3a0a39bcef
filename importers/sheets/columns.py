"""Find the column that plays a role, by the user's word, by its heading or by its position."""

from toss_neo.errors import InputError
from toss_neo.importers.options import Options
from toss_neo.importers.sheets.findings import listed, shown
from toss_neo.importers.sheets.sheet import Sheet
from toss_neo.importers.vocabulary import ROLES, best_matches, key

_USUAL_POSITION = {
    "id": 1,
    "source": 1,
    "target": 2,
    "quality": 3,
    "object": 1,
    "task": 2,
    "accuracy": 3,
}


def find_column(sheet: Sheet, role: str, options: Options) -> str | None:
    """The heading of the column for `role`, if there is one."""
    if role in options.columns:
        return named_column(sheet, options.columns[role])
    if sheet.header != "present":
        position = _USUAL_POSITION.get(role, 0)
        found = sheet.headings[position - 1 : position] if position else []
    else:
        found = [role] if role in sheet.headings else best_matches(sheet.headings, ROLES[role])
    if len(found) > 1:
        raise InputError(
            f"{sheet.name} has several columns that could be the {role}: {listed(found)}. "
            f"Choose one with --column {role}=NAME."
        )
    return found[0] if found else None


def need_columns(sheet: Sheet, roles: list[str], options: Options) -> list[str]:
    """The heading of a different column for each role."""
    found: list[str] = []
    for role in roles:
        heading = find_column(sheet, role, options)
        if heading is None or heading in found:
            raise InputError(
                f"{sheet.name} has no {role} column. It has {listed(sheet.headings)}. "
                f"Name it with --column {role}=NAME, or by its number. "
                "If those are values and not headings, use --no-header."
            )
        found.append(heading)
    return found


def named_column(sheet: Sheet, name: str | int) -> str:
    """The heading that the user means by a name, or by a position counted from 1."""
    if isinstance(name, str):
        if name in sheet.headings:
            return name
        if len(found := best_matches(sheet.headings, [{key(name)}])) == 1:
            return found[0]
    positions = {str(number): heading for number, heading in enumerate(sheet.headings, start=1)}
    if str(name) not in positions:
        raise InputError(
            f"{sheet.name} has no column {shown(name)}. It has {listed(sheet.headings)}."
        )
    return positions[str(name)]
