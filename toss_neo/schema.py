"""The names under which a database holds objects, tasks and their edges."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path

from toss_neo.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Schema:
    """Maps an existing graph onto the model, so that it is searched in place.

    The defaults are the stored form that imports write.

    >>> Schema(object_label="Device", social_types="NEAR").social_types
    ('NEAR',)
    """

    object_label: str = "SIoTObject"
    object_id: str = "id"
    task_label: str = "Task"
    task_id: str = "id"
    social_types: Sequence[str] = ("SOCIAL",)
    accuracy_type: str = "ACCURACY"
    weight: str = "weight"

    def __post_init__(self) -> None:
        given = self.social_types
        types = tuple(given) if isinstance(given, list | tuple) and given else (given,)
        object.__setattr__(self, "social_types", types)
        for key, value in vars(self).items():
            for name in types if key == "social_types" else [value]:
                if not isinstance(name, str) or not name or "\0" in name:
                    raise InputError(f"The schema's {key} must be a name, not {name!r}.")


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
        raise InputError(f"{path} has the unknown key {unknown[0]!r}. Use {', '.join(known)}.")
    return Schema(**settings)
