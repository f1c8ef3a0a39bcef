"""The names under which a database holds objects, tasks and their edges."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Any, Literal

from toss_neo.errors import InputError
from toss_neo.options.values import flag, nearest, number

_ABOUT_TASK_NODES = (
    *("task_label", "task_id", "weight"),
    *("accuracy_type", "accuracy_reversed", "accuracy_where"),
)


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
        task_properties: The objects' properties that are their accuracies, where there are no task
            nodes: a list, or a mapping from each task to its property. It is kept as pairs.
        task_list: In place of those, the list on each object that names its tasks.
        position: The property that holds an object's point, or the two that hold its latitude and
            longitude, or its x and y.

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
    task_properties: Sequence[Any] | Mapping[str, str] = ()
    task_list: str | None = None
    position: str | Sequence[str] = ()

    def __post_init__(self) -> None:
        labels = _names("object_label", self.object_label)
        tidied: dict[str, object] = {
            "object_label": labels if len(labels) > 1 else labels[0],
            "social_types": _any_names("social_types", self.social_types),
            "weight": None if self.weight in (None, False) else _name("weight", self.weight),
            "accuracy_reversed": flag("The schema's accuracy_reversed", self.accuracy_reversed),
            "scale": number("The schema's scale", self.scale, 1, 1e18),
            "accuracy_where": _any_names("accuracy_where", self.accuracy_where),
            "task_properties": _pairs("task_properties", self.task_properties),
            "task_list": None if self.task_list is None else _name("task_list", self.task_list),
            "position": _any_names("position", self.position),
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
        if len(self.position) > 2:
            raise InputError(
                "The schema's position names one point or two numbers, as in position = "
                '"location" or position = ["lat", "lon"].'
            )
        if not self.has_task_nodes:
            self._check_without_task_nodes()

    def _check_without_task_nodes(self) -> None:
        used, rival = "task_properties", "task_list"
        needless = [*_ABOUT_TASK_NODES, *([rival] if self.task_properties else ["scale"])]
        for field in fields(self):
            if field.name in needless and getattr(self, field.name) != field.default:
                raise InputError(
                    f"The schema's {used if self.task_properties else rival} says where the "
                    f"accuracies are, so {field.name} has no use. Leave out one of the two."
                )

    @property
    def has_task_nodes(self) -> bool:
        """Whether accuracies are edges, and not properties of the objects."""
        return not (self.task_properties or self.task_list)

    @property
    def task_keys(self) -> dict[str, str]:
        """The property for each task of `task_properties`."""
        return dict(self.task_properties)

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
    return () if given in ([], (), None) else _names(key, given)


def _pairs(key: str, given: Any) -> tuple[tuple[str, str], ...]:
    """A name alone stands for itself."""
    items = given.items() if isinstance(given, Mapping) else given
    items = items if isinstance(given, Mapping | list | tuple) else [given]
    pairs = (one if isinstance(one, tuple) and len(one) == 2 else (one, one) for one in items)
    return tuple({_name(key, task): _name(key, stored) for task, stored in pairs}.items())


STORED_FORM = Schema()


def schema_of(given: Schema | str | PathLike[str] | None) -> Schema:
    """The schema that was given, or the one in a file, or else the stored form."""
    if isinstance(given, Schema):
        return given
    return STORED_FORM if given is None else read_schema(given)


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
