"""Files and frames in, three validated tables out. Nothing here knows a database.

An entry point in `sources/` turns its source into `Sheet`s of raw cells, with the readers in
`formats/`. `assembly/` validates those alike for every source, and joins them into `Tables`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from toss_neo.importers.formats.export import check_export_folder, write_tables
    from toss_neo.importers.link_rules import (
        ClosestShare,
        LinkDistance,
        LinkQuality,
        Nearest,
        Sharing,
        Within,
    )
    from toss_neo.importers.sources.dblp import read_dblp
    from toss_neo.importers.sources.files import read_graph, read_tables
    from toss_neo.importers.sources.frames import from_frames
    from toss_neo.importers.sources.networks import from_networkx
    from toss_neo.importers.sources.py2neo import from_py2neo
    from toss_neo.importers.sources.sites import read_sites
    from toss_neo.importers.tables import Tables

__all__ = [
    "ClosestShare",
    "LinkDistance",
    "LinkQuality",
    "Nearest",
    "Sharing",
    "Tables",
    "Within",
    "check_export_folder",
    "from_frames",
    "from_networkx",
    "from_py2neo",
    "read_dblp",
    "read_graph",
    "read_sites",
    "read_tables",
    "write_tables",
]
# The lightest first, since a name is sought in this order.
_MODULES = ["link_rules", "tables", "formats.export"]
_MODULES += [
    f"sources.{name}" for name in ("files", "sites", "frames", "networks", "dblp", "py2neo")
]


def __getattr__(name: str) -> Any:
    # `toss --help` reads the options in this package, and must not pay for loading pandas.
    for module in _MODULES if name in __all__ else ():
        if found := getattr(import_module(f"{__name__}.{module}"), name, None):
            return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
