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
    "read_tables",
    "write_tables",
]
_MODULES = {
    "formats.export": ["check_export_folder", "write_tables"],
    "link_rules": ["ClosestShare", "LinkDistance", "LinkQuality", "Nearest", "Sharing", "Within"],
    "sources.dblp": ["read_dblp"],
    "sources.frames": ["from_frames"],
    "sources.files": ["read_graph", "read_tables"],
    "sources.networks": ["from_networkx"],
    "sources.py2neo": ["from_py2neo"],
    "tables": ["Tables"],
}


def __getattr__(name: str) -> Any:
    # `toss --help` reads the options in this package, and must not pay for loading pandas.
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
