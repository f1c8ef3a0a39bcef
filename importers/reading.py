"""How a table is to be read, as a value.

A flag or a recipe says some of it, and the functions called `decide_...` fill in the rest from the
file. The code that then makes objects, links and accuracies of the rows follows it.
"""

from dataclasses import dataclass, field

from toss_neo.importers.vocabulary import TableName

UNUSED = "unused"
# `any` keeps the values of JSON, Parquet or a frame as they are, as suits lists.
TYPES = ("text", "boolean", "number", "percent", "money", "unit", "date", "datetime", "time", "any")
FORMS: dict[TableName, list[str]] = {
    "objects": [],
    "social": ["edges", "matrix", "lists", "lines", "memberships"],
    "accuracy": ["pairs", "lists", "columns", "row for each task"],
    "reports": ["column for each object"],
}
# In these forms the headings are ids, and so may change from one file to the next.
IDS_ABOVE = ("matrix", "row for each task", "column for each object")


@dataclass
class Column:
    """How one column is read. None is what does not apply, or is yet to be decided.

    Attributes:
        roles: Keys of `ROLES`, or `UNUSED`. With neither a role nor tasks, it is a property.
        tasks: The tasks whose accuracies it holds.
        type: That of its property, which is one of `TYPES`.
        unit: Its currency or unit.
        hemisphere: `S` or `W`, for a coordinate that counts that way.
        dates: The order of day, month and year.
        separators: What stands between the items of a list. A cell is split at the first it has.
        missing: The values that stand for no value.
        confirmed: Whether a doubt about it was seen, so that a recipe need not raise it again.
        why: The evidence for its role and for its type.
    """

    roles: list[str] = field(default_factory=list)
    tasks: list[str] = field(default_factory=list)
    type: str | None = None
    unit: str | None = None
    hemisphere: str | None = None
    decimal: str | None = None
    dates: str | None = None
    separators: list[str] | None = None
    missing: list[str] = field(default_factory=list)
    confirmed: bool | None = None
    why: dict[str, str] = field(default_factory=dict)


@dataclass(eq=False)
class Reading:
    """How one file, worksheet or frame is read.

    Attributes:
        sheet: The worksheet, or the list in a JSON document.
        form: What a row is, such as an edge or an object with a list.
        ids: The attribute that holds the ids of a graph's nodes.
        directed: Whether an edge of a graph holds for one direction only.
        units: What a row under the header gives as the unit of each column.
        is_fixed: Whether it comes from a recipe, so that no role is to be guessed.
    """

    table: TableName = "objects"
    name: str = ""
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    decimal: str | None = None
    form: str | None = None
    ids: str | None = None
    directed: bool | None = None
    columns: dict[str, Column] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    is_fixed: bool = False

    def column(self, heading: str) -> Column:
        """How the column under a heading is read."""
        return self.columns.setdefault(heading, Column())

    def headings(self, *roles: str) -> list[str]:
        """The columns that play these roles, in the order of the roles."""
        return [name for role in roles for name, one in self.columns.items() if role in one.roles]

    def heading(self, role: str) -> str | None:
        """The column that plays a role, if any does."""
        return next(iter(self.headings(role)), None)

    @property
    def tasks(self) -> dict[str, str]:
        """The heading of each task that has a column of its own."""
        return {task: name for name, column in self.columns.items() for task in column.tasks}

    @property
    def spare(self) -> list[str]:
        """The columns with no role and no task."""
        return [name for name, column in self.columns.items() if not (column.roles or column.tasks)]
