"""How an import read its data, as plain values."""

from dataclasses import asdict, dataclass, field
from typing import Any


@dataclass
class FileReport:
    """How one file, worksheet or frame was read.

    Attributes:
        name: What the user calls it.
        roles: The heading of the column that took each role, such as `source`.
        task_columns: The heading of each task that has a column of its own.
        guesses: What was decided without being told, each as a sentence.
        dropped: How many rows or cells were dropped or folded, by cause.
    """

    name: str
    roles: dict[str, str] = field(default_factory=dict)
    task_columns: dict[str, str] = field(default_factory=dict)
    guesses: list[str] = field(default_factory=list)
    dropped: dict[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class PropertyReport:
    """What one property holds.

    Attributes:
        name: What a query calls it.
        of: `objects` or `links`.
        type: Such as `integer`, `number`, `boolean`, `text`, `list`, `date`, `money` or `percent`.
        unit: The currency or the unit that stood beside its numbers, or a blank.
        count: How many objects or links have it.
        low: Its least value, or None if its values have no order. Text is in alphabetical order.
        high: Its greatest value.
    """

    name: str
    of: str
    type: str
    unit: str
    count: int
    low: Any
    high: Any


@dataclass(frozen=True)
class Some:
    """A count of objects, and the first few of their ids."""

    count: int = 0
    ids: tuple[str, ...] = ()


@dataclass(frozen=True)
class Shape:
    """The graph as a whole. A component is a set of objects that paths of social edges join.

    Attributes:
        isolated: The objects with no social edge.
        idle: The objects with no accuracy for any task.
        components: How many components there are. Each isolated object is one.
        largest_component: How many objects the largest has.
        objects_per_task: How many objects have an accuracy for each task.
        only_in: For each of several files, the objects that no other file names.
    """

    isolated: Some = Some()
    idle: Some = Some()
    components: int = 0
    largest_component: int = 0
    objects_per_task: dict[str, int] = field(default_factory=dict)
    only_in: dict[str, Some] = field(default_factory=dict)


@dataclass(frozen=True)
class Report:
    """How an import read its data.

    Attributes:
        files: How each file was read.
        properties: The type and the range of each property.
        shape: The graph as a whole.
        warnings: What looked suspicious. Each was also issued as a `TossWarning`.
    """

    files: tuple[FileReport, ...] = ()
    properties: tuple[PropertyReport, ...] = ()
    shape: Shape = Shape()
    warnings: tuple[str, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """The same as nested dictionaries, with the fields of `toss import --format json`."""
        return asdict(self)
