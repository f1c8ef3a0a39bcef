"""Save again the groups that came with exported tables."""

import warnings

from toss_neo.errors import TossWarning
from toss_neo.importers.findings import listed
from toss_neo.importers.tables import Tables
from toss_neo.store.session.database import Database
from toss_neo.store.session.statements import statement


def restore_groups(database: Database, tables: Tables) -> None:
    """Link each group to its members. Where another group has its name, that one stays."""
    if not tables.groups:
        return
    (row,) = database.write(statement("import/restore_groups"), {"groups": list(tables.groups)})
    if row["taken"]:
        warnings.warn(
            f"The database has other groups saved as {listed(row['taken'])}, so those of the "
            "export were left out. To get them, use `toss groups delete` and import again.",
            TossWarning,
            stacklevel=2,
        )
