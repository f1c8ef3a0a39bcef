"""What each kind of source takes, besides the options that all of them share."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from toss_neo import options as base
from toss_neo.errors import InputError
from toss_neo.importers.option_kinds import Files
from toss_neo.importers.options import FileOptions, Options
from toss_neo.options import Converted, option, options
from toss_neo.options.kinds import File, Kind, Switch, Texts, Whole
from toss_neo.text.files import FilePath

if TYPE_CHECKING:
    import networkx as nx
    import pandas as pd

Paths = Converted[FilePath | Sequence[FilePath] | None, tuple[Path, ...]]

_SOCIAL = "The social table, with a source and a target in each row."
_ACCURACY = "The accuracy table, with a row for each edge or a column for each task."
_OBJECTS = "The objects, each with an id and any properties. Without it, the edges name them."
_REPORTS = "A log with a row for each object and period, from which the accuracy is worked out."
_FILE = File(metavar="FILE")
_FILES = Files(metavar="FILE")
_YEAR = Whole(-(10**9), 10**9, metavar="YEAR")
_COUNT = Whole(1, 10**9, metavar="N")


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
class DblpRecipe(base.Options):
    """The keywords of `read_dblp`, and the flags of `toss import dblp`."""

    path: FilePath = option(_FILE, kw_only=False, help="dblp.xml or its gzip. It needs no DTD.")
    venues: Collection[str] = option(
        Texts(metavar="NAME"),
        "--venue",
        default=(),
        help="Only these conferences or journals are kept, each named by its title or by a part "
        "of its keys, such as kdd or conf/kdd.",
    )
    from_year: int | None = option(
        _YEAR, "--from-year", default=None, called="--from-year", help="The first year to keep."
    )
    to_year: int | None = option(
        _YEAR, "--to-year", default=None, called="--to-year", help="The last year to keep."
    )
    min_papers: int = option(
        _COUNT,
        "--min-papers",
        default=3,
        called="--min-papers",
        help="An author with this many papers is an object.",
    )
    min_shared: int = option(
        _COUNT,
        "--min-shared",
        default=2,
        called="--min-shared",
        help="Two authors with this many papers together are linked.",
    )
    min_titles: int = option(
        _COUNT,
        "--min-titles",
        default=2,
        called="--min-titles",
        help="A word in this many of an author's titles is one of that author's tasks.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        first, last = self.from_year, self.to_year
        if first is not None and last is not None and first > last:
            raise InputError(f"--from-year {first} is after --to-year {last}.")
