"""Write a report where the user asked for it."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from toss_neo.errors import InputError


def check_writable(path: str | PathLike[str]) -> None:
    """Refuse a path that cannot be a file, before any time is spent on what goes in it."""
    with writing(path):
        if Path(path).is_dir():
            raise InputError(f"{path} is a folder. Name a file.")
        if not Path(path).parent.is_dir():
            raise InputError(f"Cannot write {path}: its folder does not exist. Create that first.")


@contextmanager
def writing(path: str | PathLike[str]) -> Iterator[None]:
    """Turn the system's refusal to write `path` into advice."""
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None


def write_text(path: str | PathLike[str], text: str) -> None:
    """Write a UTF-8 file."""
    with writing(path):
        Path(path).write_text(text, encoding="utf-8")
