"""The file beside exported tables that says what CSV cannot, and that toss-neo wrote them."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from toss_neo.errors import InputError
from toss_neo.importers.formats.encoded import DECODERS
from toss_neo.importers.vocabulary import TableName
from toss_neo.text.files import open_bytes

FILE_NAME = "toss-export.json"
_FORMAT = 1


@dataclass(frozen=True)
class Manifest:
    """The type of each property, and the tasks that no row of the accuracy table names."""

    properties: dict[str, str]
    edgeless_tasks: list[str]

    def to_json(self) -> str:
        """The text of the file."""
        return json.dumps({"format": _FORMAT, **asdict(self)}, indent=2) + "\n"


def manifest_of(path: Path, table: TableName) -> Manifest | None:
    """The manifest that covers this file, if it is an exported table."""
    file = path.parent / FILE_NAME
    if path.name not in (f"{table}.csv", f"{table}.csv.gz") or not file.is_file():
        return None
    with open_bytes(file) as stream:
        try:
            content = json.load(stream)
        except (ValueError, RecursionError):
            content = None
    match content:
        case {"format": int(version)} if version > _FORMAT:
            raise InputError(f"{file} comes from a newer toss-neo. Upgrade to import it.")
        case {"properties": dict(properties), "edgeless_tasks": list(tasks)} if all(
            isinstance(kind, str) and kind in DECODERS for kind in properties.values()
        ):
            return Manifest(properties, tasks)
    raise InputError(
        f"{file} is damaged. Export again, or delete it to have the tables read as any others."
    )
