"""The folder of a local server, and what is remembered there between commands."""

import json
import os
import secrets
import shutil
from dataclasses import asdict, dataclass
from pathlib import Path

from toss_neo.server.settings import data_folder, own_settings


@dataclass(frozen=True)
class State:
    """The last start. `pid` is set only between the server being ready and being stopped."""

    release: str | None = None
    port: int | None = None
    browser_port: int | None = None
    pid: int | None = None


def read_state(home: Path) -> State:
    """What `write_state` left. A missing or damaged file is a server that never ran."""
    try:
        return State(**json.loads((home / "server.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return State()


def write_state(home: Path, state: State) -> None:
    """Replace the state in one step, since it is read without a lock."""
    write_private(home / "server.json", json.dumps(asdict(state)))


def read_password(home: Path) -> str:
    """The password of the user `neo4j`, generated on first use."""
    file = home / "password"
    if not file.exists():
        if has_users(home):
            raise FileNotFoundError(f"{file} is gone; write the server's password into it")
        write_private(file, secrets.token_hex(16))
    return file.read_text(encoding="utf-8").strip()


def has_users(home: Path) -> bool:
    """Whether the server has made its system database, and so has taken its password."""
    return (data_folder(home) / "databases" / "system").exists()


def adopt_store(home: Path) -> None:
    """Complete a bulk import that an earlier toss-neo left in `new-store`, with the server down.

    That version knew only the default folders, so with any others the store is left where it is.
    """
    if not (home / "new-store").exists() or any(".directories." in k for k in own_settings(home)):
        return
    for part in ("databases", "transactions"):
        new, old = home / "new-store" / part / "neo4j", home / "data" / part / "neo4j"
        if new.exists():
            if old.exists():
                shutil.rmtree(old)
            shutil.move(new, old)
    shutil.rmtree(home / "new-store")


def write_private(file: Path, text: str) -> None:
    """Replace a file in one step, even if the power fails, with one that only its owner reads."""
    partial = file.with_suffix(".part")
    partial.touch(mode=0o600)
    with partial.open("w", encoding="utf-8") as output:
        output.write(text)
        output.flush()
        os.fsync(output.fileno())
    partial.replace(file)
