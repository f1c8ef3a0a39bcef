"""What each source takes, and what a user can say about the data where guessing cannot tell.

Each field is the one definition of an option: a keyword of the readers, and a flag of
`toss import`. `toss --help` loads this file, so it must not load pandas.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, get_args

from toss_neo import options as base
from toss_neo.errors import InputError
from toss_neo.importers import option_kinds as kinds
from toss_neo.importers.link_rules import Links
from toss_neo.importers.vocabulary import ROLES
from toss_neo.options import Converted, option, options
from toss_neo.options.kinds import Choice, File, Kind, Number, Switch, Text, Texts, Whole
from toss_neo.text.files import FilePath

Columns = Mapping[str, str | int]
Unknown = Literal["refuse", "add", "drop"]

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

Paths = Converted[FilePath | Sequence[FilePath] | None, tuple[Path, ...]]

_SOCIAL = "The social table, with a source and a target in each row."
_ACCURACY = "The accuracy table, with a row for each edge or a column for each task."
_OBJECTS = "The objects, each with an id and any properties. Without it, the edges name them."
_REPORTS = "A log with a row for each object and period, from which the accuracy is worked out."
_FILE = File(metavar="FILE")
_FILES = kinds.Files(metavar="FILE")
_YEAR = Whole(-(10**9), 10**9, metavar="YEAR")
_COUNT = Whole(1, 10**9, metavar="N")


def _flag(section: str | None, kind: Kind, flag: str, help: str, default: Any = None) -> Any:
    """An option that `--help` lists under `section`, or with None, first."""
    if isinstance(kind, Switch):
        return option(kind, flag, default=False, section=section, help=help)
    default = () if isinstance(kind, Texts) else default
    return option(kind, flag, default=default, called=flag, section=section, help=help)


_common, _columns, _values, _text, _again = (
    partial(_flag, section)
    for section in (None, "Columns and ids", "Values", "Text files", "Importing again")
)
_STRICT = "Make any doubt an error, so that nothing is written."


@options
class Options(base.Options):
    """What the cells of a table mean, whatever it came from."""

    links: Links | None = option(
        kinds.LinkRule(),
        default=None,
        help="How to make social edges from positions, measurements or shared values.",
    )
    keep_zero: bool = _values(
        Switch(),
        "--keep-zero",
        "Keep the links whose quality is 0 or blank, and take 0,0 for a real position.",
    )
    social_form: str | None = _columns(
        Choice(["edges", "matrix", "lists"]),
        "--social-form",
        "Whether the social table has a row for each edge, is an adjacency matrix, or lists "
        "each object's neighbours.",
    )
    columns: Converted[Columns | None, Columns] = _columns(
        kinds.RoleColumns(metavar="ROLE=NAME"),
        "--column",
        "The column that plays a role, by its name or by its number from 1, or none. "
        f"The roles are {', '.join(ROLES)}.",
    )
    tasks: Converted[Mapping[str, str] | Collection[str] | None, Mapping[str, str]] = _common(
        kinds.TaskColumns(metavar="NAME"),
        "--task",
        "A column or property of numbers, or of yes and no, that is a task. TASK=NAME, "
        "or a mapping in Python, gives the task another name.",
    )
    task_for_all: str | None = _common(
        Kind(metavar="NAME"),
        "--task-for-all",
        "A task that every object does with accuracy 1, for a network with no accuracies.",
    )
    unknown: Unknown | None = _columns(
        Choice(get_args(Unknown)),
        "--unknown",
        "What to do with an edge to an object that the objects table lacks. Refuse is the default.",
    )
    loose_ids: bool = _columns(
        Switch(),
        "--loose-ids",
        "Ids that differ only as 2, 02 and 2.0 do, or in capitals, are one object.",
    )
    id_space: str | None = _columns(
        Kind(metavar="NAME"),
        "--id-space",
        "Where several kinds of object share ids, the kind that keeps its ids. "
        "The others become Gateway:2 and the like.",
    )
    percent: bool = _values(Switch(), "--percent", "The accuracies run from 0 to 100.")
    scale: float | None = _values(
        Number(1, 1e18, metavar="TOP"),
        "--scale",
        "The number that stands for an accuracy of 1, such as 5 for ratings out of five.",
    )
    levels: Collection[str] = _values(
        Texts(metavar="WORDS"),
        "--levels",
        "Words for accuracies, from the lowest to the highest, as in Basic,Good,Expert. "
        "They rise in even steps to 1, or each has its own: Basic=0.2.",
    )
    separator: str | None = _values(
        Text(metavar="MARK"), "--separator", "What stands between the tasks in a cell, or none."
    )
    dates: str | None = _values(
        Choice(["dmy", "mdy", "ymd"]),
        "--dates",
        "The order of day, month and year in dates such as 02/03/2025.",
    )
    crs: str | None = _values(
        Text(metavar="CODE"), "--crs", "The system, such as EPSG:27700, to turn into degrees."
    )
    missing: Collection[str] = _values(
        Texts(metavar="VALUE"),
        "--missing",
        "A value that stands for no reading, such as -9999. With --missing none, every "
        "value is meant.",
    )

    recipe: FilePath | None = _again(
        _FILE, "--recipe", "Read the files exactly as this recipe says. A flag overrides it."
    )
    save_recipe: FilePath | None = _again(
        _FILE, "--save-recipe", "Write how the files were read, as TOML that you can edit."
    )
    strict: bool = _again(Switch(), "--strict", _STRICT)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.percent and self.scale is not None:
            raise InputError("Give --percent or --scale, not both.")


@options
class FileOptions(Options):
    """The same, and how the bytes of a file become cells."""

    encoding: str | None = _text(
        kinds.Encoding(metavar="NAME"),
        "--encoding",
        "The code page of files that are not Unicode, such as cp1251.",
    )
    delimiter: str | None = _text(
        kinds.Delimiter(metavar="CHARACTER"),
        "--delimiter",
        "The character between fields. On the command line, tab and space name those two.",
    )
    decimal: str | None = _text(
        Choice([".", ","]), "--decimal", "The decimal mark, which is a point or a comma."
    )
    no_header: Collection[str] = _text(
        kinds.TableNames(metavar="TABLE"),
        "--no-header",
        "The tables whose first row is data, such as social.",
    )


@options
class TableFiles(FileOptions):
    """The keywords of `read_tables`, and the flags of `toss import tables`."""

    folder: FilePath | None = option(
        File(metavar="[FOLDER]"),
        default=None,
        kw_only=False,
        help="A folder, zip archive or workbook, whose files or sheets are named after the tables.",
    )
    social: Paths = option(_FILES, "--social", default=None, help=_SOCIAL)
    accuracy: Paths = option(_FILES, "--accuracy", default=None, help=_ACCURACY)
    objects: Paths = option(_FILES, "--objects", default=None, help=_OBJECTS)
    reports: Paths = option(_FILES, "--reports", default=None, help=_REPORTS)
    partial: bool = option(
        Switch(), default=False, help="Tables may be missing, as when these are to be merged."
    )


@options
class GraphFile(FileOptions):
    """The keywords of `read_graph`, and the flags of `toss import graph`."""

    path: FilePath = option(
        _FILE, kw_only=False, help="A GraphML, GEXF or GML file, or JSON with nodes and links."
    )
    accuracy: Paths = option(_FILES, "--accuracy", default=None, help=_ACCURACY)


@options
class Frames(Options):
    """The keywords of `from_frames`."""

    social: "pd.DataFrame | None" = option(Kind(), default=None, help=_SOCIAL)
    accuracy: "pd.DataFrame | None" = option(Kind(), default=None, help=_ACCURACY)
    objects: "pd.DataFrame | None" = option(Kind(), default=None, help=_OBJECTS)
    reports: "pd.DataFrame | None" = option(Kind(), default=None, help=_REPORTS)
    exact: bool = option(
        Switch(),
        default=False,
        help="No id is trimmed and empty text is a value, as suits frames from a database.",
    )


@options
class NetworkXGraph(Options):
    """The keywords of `from_networkx`."""

    graph: "nx.Graph[Any]" = option(Kind(), kw_only=False, help="A graph of any NetworkX class.")
    accuracy: "pd.DataFrame | None" = option(Kind(), default=None, help=_ACCURACY)


@options
class DblpFile(base.Options):
    """The keywords of `read_dblp`, and the flags of `toss import dblp`."""

    path: FilePath = option(_FILE, kw_only=False, help="dblp.xml or its gzip. It needs no DTD.")
    venues: Collection[str] = _common(
        Texts(metavar="NAME"),
        "--venue",
        "Only these conferences or journals are kept, each named by its title or by a part "
        "of its keys, such as kdd or conf/kdd.",
    )
    from_year: int | None = option(
        _YEAR, "--from-year", default=None, called="--from-year", help="The first year to keep."
    )
    to_year: int | None = option(
        _YEAR, "--to-year", default=None, called="--to-year", help="The last year to keep."
    )
    min_papers: int = _common(
        _COUNT, "--min-papers", "An author with this many papers is an object.", default=3
    )
    min_shared: int = _common(
        _COUNT, "--min-shared", "Two authors with this many papers together are linked.", default=2
    )
    min_titles: int = _common(
        _COUNT,
        "--min-titles",
        "A word in this many of an author's titles is one of that author's tasks.",
        default=2,
    )

    strict: bool = _common(Switch(), "--strict", _STRICT)

    def __post_init__(self) -> None:
        super().__post_init__()
        first, last = self.from_year, self.to_year
        if first is not None and last is not None and first > last:
            raise InputError(f"--from-year {first} is after --to-year {last}.")
