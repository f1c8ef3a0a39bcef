"""Files and frames in, three validated tables out. Nothing here knows a database.

A reader turns its source into `Sheet`s of raw cells. `build` validates those, the same way for
every source, and joins them into `Tables`.
"""

from toss_neo.importers.formats.export import write_tables
from toss_neo.importers.link_rules import ClosestShare, LinkQuality, Nearest, Within
from toss_neo.importers.sources.dblp import read_dblp
from toss_neo.importers.sources.files import read_tables
from toss_neo.importers.sources.frames import from_frames
from toss_neo.importers.sources.graph_files import read_graph
from toss_neo.importers.sources.networks import from_networkx
from toss_neo.importers.sources.py2neo import from_py2neo
from toss_neo.importers.tables import Tables

__all__ = [
    "ClosestShare",
    "LinkQuality",
    "Nearest",
    "Tables",
    "Within",
    "from_frames",
    "from_networkx",
    "from_py2neo",
    "read_dblp",
    "read_graph",
    "read_tables",
    "write_tables",
]
