"""The file beside exported tables that says what CSV cannot, and that toss-neo wrote them."""

import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from toss_neo.errors import InputError
from toss_neo.importers.formats.encoded import DECODERS, to_json
from toss_neo.importers.sheets.properties import is_storable
from toss_neo.importers.vocabulary import TableName
from toss_neo.text.files import open_bytes

FILE_NAME = "toss-export.json"
_FORMAT = 1


@dataclass(frozen=True)
class Manifest:
    """What the tables of an export cannot hold.

    Attributes:
        properties: The type of each property of the objects.
        edgeless_tasks: The tasks that no row of the accuracy table names.
        link_properties: The type of each property of the links.
        kinds: As in `Tables`.
        groups: As in `Tables`.
    """

    properties: dict[str, str]
    edgeless_tasks: list[str]
    link_properties: dict[str, str] = field(default_factory=dict)
    kinds: dict[str, Any] = field(default_factory=dict)
    groups: list[Mapping[str, Any]] = field(default_factory=list)

    def to_json(self) -> str:
        """The text of the file."""
        groups = [
            {
                **group,
                "properties": {
                    name: json.loads(to_json(value)) for name, value in group["properties"].items()
                },
            }
            for group in self.groups
        ]
        extras = {"link_properties": self.link_properties, "kinds": self.kinds, "groups": groups}
        content = {
            "format": _FORMAT,
            "properties": self.properties,
            "edgeless_tasks": self.edgeless_tasks,
            **{name: extra for name, extra in extras.items() if extra},
        }
        return json.dumps(content, indent=2) + "\n"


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
    extras: Any = content
    match content:
        case {"format": int(version)} if version > _FORMAT:
            raise InputError(f"{file} comes from a newer toss-neo. Upgrade to import it.")
        case {"properties": dict(properties), "edgeless_tasks": list(tasks)}:
            with suppress(
                ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError
            ):
                return Manifest(
                    _types(properties),
                    tasks,
                    _types(extras.get("link_properties", {})),
                    dict(extras.get("kinds", {})),
                    [_group(group) for group in extras.get("groups", [])],
                )
    raise InputError(
        f"{file} is damaged. Export again, or delete it to have the tables read as any others."
    )


def _types(given: dict[str, str]) -> dict[str, str]:
    if not DECODERS.keys() >= set(given.values()):
        raise ValueError(given)
    return given


def _group(given: dict[str, Any]) -> dict[str, Any]:
    properties = {
        name: DECODERS["json"](json.dumps(value)) for name, value in given["properties"].items()
    }
    texts = [properties["name"], *given["linked"]]
    if not all(map(is_storable, properties.values())) or {type(text) for text in texts} != {str}:
        raise ValueError(given)
    return {"properties": properties, "linked": texts[1:]}
