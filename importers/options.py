"""What a user can say about their data, where guessing cannot tell.

Each field is the one definition of an option: a keyword of the readers, and a flag of
`toss import`. `toss --help` loads this file, so it must not load pandas.
"""

from collections.abc import Collection, Mapping
from typing import Literal, get_args

from toss_neo import options as base
from toss_neo.errors import InputError
from toss_neo.importers import option_kinds as kinds
from toss_neo.importers.link_rules import Links
from toss_neo.importers.vocabulary import ROLES
from toss_neo.options import Converted, option, options
from toss_neo.options.kinds import Choice, Kind, Number, Switch, Texts

Columns = Mapping[str, str | int]
Unknown = Literal["refuse", "add", "drop"]

_READING = "Where guessing cannot tell"


@options
class Options(base.Options):
    """What the cells of a table mean, whatever it came from."""

    links: Links | None = option(
        kinds.LinkRule(),
        default=None,
        help="How to make social edges from positions, measurements or shared values.",
    )
    keep_zero: bool = option(
        Switch(),
        "--keep-zero",
        default=False,
        section=_READING,
        help="Keep the links whose quality is 0 or blank, and take 0,0 for a real position.",
    )
    social_form: str | None = option(
        Choice(["edges", "matrix", "lists"]),
        "--social-form",
        default=None,
        called="--social-form",
        section=_READING,
        help="Whether the social table has a row for each edge, is an adjacency matrix, or lists "
        "each object's neighbours.",
    )
    columns: Converted[Columns | None, Columns] = option(
        kinds.RoleColumns(metavar="ROLE=NAME"),
        "--column",
        default=None,
        called="--column",
        section=_READING,
        help="The column that plays a role, by its name or by its number from 1. "
        f"The roles are {', '.join(ROLES)}.",
    )
    tasks: Converted[Mapping[str, str] | Collection[str] | None, Mapping[str, str]] = option(
        kinds.TaskColumns(metavar="NAME"),
        "--task",
        default=None,
        section=_READING,
        help="A column or property of numbers, or of yes and no, that is a task. TASK=NAME, "
        "or a mapping in Python, gives the task another name.",
    )
    task_for_all: str | None = option(
        Kind(metavar="NAME"),
        "--task-for-all",
        default=None,
        section=_READING,
        help="A task that every object does with accuracy 1, for a network with no accuracies.",
    )
    unknown: Unknown = option(
        Choice(get_args(Unknown)),
        "--unknown",
        default="refuse",
        called="--unknown",
        section=_READING,
        help="What to do with an edge to an object that the objects table lacks.",
    )
    loose_ids: bool = option(
        Switch(),
        "--loose-ids",
        default=False,
        section=_READING,
        help="Ids that differ only as 2, 02 and 2.0 do, or in capitals, are one object.",
    )
    id_space: str | None = option(
        Kind(metavar="NAME"),
        "--id-space",
        default=None,
        section=_READING,
        help="Where several kinds of object share ids, the kind that keeps its ids. "
        "The others become Gateway:2 and the like.",
    )
    percent: bool = option(
        Switch(),
        "--percent",
        default=False,
        section=_READING,
        help="The accuracies run from 0 to 100.",
    )
    scale: float | None = option(
        Number(1, 1e18, metavar="TOP"),
        "--scale",
        default=None,
        called="--scale",
        section=_READING,
        help="The number that stands for an accuracy of 1, such as 5 for ratings out of five.",
    )
    dates: str | None = option(
        Choice(["dmy", "mdy", "ymd"]),
        "--dates",
        default=None,
        called="--dates",
        section=_READING,
        help="The order of day, month and year in dates such as 02/03/2025.",
    )
    missing: Collection[str] = option(
        Texts(metavar="VALUE"),
        "--missing",
        default=(),
        section=_READING,
        help="A value that stands for no reading, such as -9999. With --missing none, every "
        "number is a reading.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.percent and self.scale is not None:
            raise InputError("Give --percent or --scale, not both.")


@options
class FileOptions(Options):
    """The same, and how the bytes of a file become cells."""

    encoding: str | None = option(
        kinds.Encoding(metavar="NAME"),
        "--encoding",
        default=None,
        called="--encoding",
        section=_READING,
        help="The code page of files that are not Unicode, such as cp1251.",
    )
    delimiter: str | None = option(
        kinds.Delimiter(metavar="CHARACTER"),
        "--delimiter",
        default=None,
        called="--delimiter",
        section=_READING,
        help="The character between fields. On the command line, tab and space name those two.",
    )
    decimal: str | None = option(
        Choice([".", ","]),
        "--decimal",
        default=None,
        called="--decimal",
        section=_READING,
        help="The decimal mark, which is a point or a comma.",
    )
    no_header: Collection[str] = option(
        kinds.TableNames(metavar="TABLE"),
        "--no-header",
        default=(),
        called="--no-header",
        section=_READING,
        help="The tables whose first row is data, such as social.",
    )
