"""How an import read its data, as plain values."""

from dataclasses import dataclass, field


@dataclass
class FileReport:
    """How one file, worksheet or frame was read.

    Attributes:
        name: What the user calls it.
        roles: The heading of the column that took each role, such as `source`.
        task_columns: The heading of each task that has a column of its own.
        guesses: What was decided without being told, each as a sentence.
        dropped: How many rows or cells were dropped or folded, by cause.
    """

    name: str
    roles: dict[str, str] = field(default_factory=dict)
    task_columns: dict[str, str] = field(default_factory=dict)
    guesses: list[str] = field(default_factory=list)
    dropped: dict[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Report:
    """How an import read its data.

    Attributes:
        files: How each file was read.
        warnings: What looked suspicious. Each was also issued as a `TossWarning`.
    """

    files: tuple[FileReport, ...] = ()
    warnings: tuple[str, ...] = ()
