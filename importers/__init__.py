"""Files and frames in, three validated tables out. Nothing here knows a database."""

from toss_neo.importers.first import from_frames, read_tables, write_tables
from toss_neo.importers.tables import Tables

__all__ = ["Tables", "from_frames", "read_tables", "write_tables"]
