"""The names under which a database holds objects, tasks and their edges."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Literal

from toss_neo.errors import InputError
from toss_neo.options.values import flag, nearest, number


@dataclass(frozen=True, kw_only=True)
class Schema:
    """Maps an existing graph onto the model, so that it is searched in place.

    The defaults are the stored form that imports write.

    Attributes:
        object_label: The label of the nodes that can be members, or several labels.
        relay_labels: The labels of nodes that paths may pass through, but that are never members.
        accuracy_reversed: Whether accuracy edges run from the task to the object.
        weight: The property that holds an accuracy. With None or False, every edge counts as 1.
        scale: The weight that stands for an accuracy of 1, such as 5 for ratings out of five.
        accuracy_where: The comparisons that an accuracy edge must pass in order to count.

    >>> Schema(object_label="Device", social_types="NEAR").social_types
    ('NEAR',)
    """

    object_label: str | Sequence[str] = "SIoTObject"
    object_id: str = "id"
    task_label: str = "Task"
    task_id: str = "id"
    social_types: Sequence[str] = ("SOCIAL",)
    accuracy_type: str = "ACCURACY"
    weight: str | Literal[False] | None = "weight"
    relay_labels: Sequence[str] | None = None
    accuracy_reversed: bool = False
    scale: float = 1
    accuracy_where: Sequence[str] = ()

    def __post_init__(self) -> None:
        labels = _names("object_label", self.object_label)
        tidied: dict[str, object] = {
            "object_label": labels if len(labels) > 1 else labels[0],
            "social_types": _names("social_types", self.social_types),
            "weight": None if self.weight in (None, False) else _name("weight", self.weight),
            "accuracy_reversed": flag("The schema's accuracy_reversed", self.accuracy_reversed),
            "scale": number("The schema's scale", self.scale, 1, 1e18),
            "accuracy_where": _any_names("accuracy_where", self.accuracy_where),
        }
        if (relays := self.relay_labels) is not None:
            tidied["relay_labels"] = _any_names("relay_labels", relays)
        for key in ("object_id", "task_label", "task_id", "accuracy_type"):
            _name(key, getattr(self, key))
        for key, value in tidied.items():
            object.__setattr__(self, key, value)
        if both := set(labels).intersection(self.relay_labels or ()):
            raise InputError(
                f"The schema has {min(both)!r} in both object_label and relay_labels. Objects "
                "relay anyway, so keep it in the first if such nodes can be members."
            )
        if self.weight is None and self.scale != 1:
            raise InputError("The schema has a scale but no weight. Leave out the scale.")

    @property
    def object_labels(self) -> tuple[str, ...]:
        """The labels of the nodes that can be members."""
        labels = self.object_label
        return (labels,) if isinstance(labels, str) else tuple(labels)

    @property
    def network_labels(self) -> tuple[str, ...]:
        """The labels of the nodes that a path may pass through, the objects' first."""
        return (*self.object_labels, *(self.relay_labels or ()))


def _name(key: str, name: object) -> str:
    if not isinstance(name, str) or not name or "\0" in name:
        raise InputError(f"The schema's {key} must be a name, not {name!r}.")
    return name


def _names(key: str, given: object) -> tuple[str, ...]:
    names = given if isinstance(given, list | tuple) and given else [given]
    return tuple(dict.fromkeys(_name(key, name) for name in names))


def _any_names(key: str, given: object) -> tuple[str, ...]:
    return () if given in ([], ()) else _names(key, given)


def schema_of(given: Schema | str | PathLike[str] | None) -> Schema:
    """The schema that was given, or the one in a file, or else the stored form."""
    if isinstance(given, Schema):
        return given
    return Schema() if given is None else read_schema(given)


def read_schema(path: str | PathLike[str]) -> Schema:
    """Read a TOML file whose keys are the fields of `Schema`."""
    try:
        settings = tomllib.loads(Path(path).read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(f"Cannot read the schema file {path}: {error.strerror}.") from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InputError(
            f'{path} is not UTF-8 TOML: {error}. A line looks like: object_label = "Device"'
        ) from None
    known = [field.name for field in fields(Schema)]
    if unknown := sorted(settings.keys() - known):
        offer = nearest(unknown[0], known) or f" Use {', '.join(known)}."
        raise InputError(f"{path} has the unknown key {unknown[0]!r}.{offer}")
    return Schema(**settings)
