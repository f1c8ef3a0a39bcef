"""The folder of a local server, and what is remembered there between commands."""

import json
import os
import secrets
import shutil
from dataclasses import asdict, dataclass
from pathlib import Path

from platformdirs import user_data_path


@dataclass(frozen=True)
class State:
    """The last start. `pid` is set only between the server being ready and being stopped."""

    release: str | None = None
    port: int | None = None
    browser_port: int | None = None
    pid: int | None = None


def default_home() -> Path:
    """`TOSS_HOME`, or the user's data folder."""
    return Path(os.environ.get("TOSS_HOME") or user_data_path("toss-neo"))


def read_state(home: Path) -> State:
    """What `write_state` left. A missing or damaged file is a server that never ran."""
    try:
        return State(**json.loads((home / "server.json").read_bytes()))
    except (OSError, ValueError, TypeError):
        return State()


def write_state(home: Path, state: State) -> None:
    """Replace the state in one step, since it is read without a lock."""
    _write_private(home / "server.json", json.dumps(asdict(state)))


def read_password(home: Path) -> str:
    """The password of the user `neo4j`, generated on first use."""
    file = home / "password"
    if not file.exists():
        if (home / "data" / "databases" / "system").exists():
            raise FileNotFoundError(f"{file} is gone; write the server's password into it")
        _write_private(file, secrets.token_hex(16))
    return file.read_text(encoding="utf-8").strip()


def adopt_store(home: Path) -> None:
    """Move a store that a bulk import left in `new-store` into place. The server must be down.

    Each step can be repeated, so a move that was cut short is completed by the next start.
    """
    if not (home / "new-store").exists():
        return
    for part in ("databases", "transactions"):
        new, old = home / "new-store" / part / "neo4j", home / "data" / part / "neo4j"
        if new.exists():
            if old.exists():
                shutil.rmtree(old)
            shutil.move(new, old)
    shutil.rmtree(home / "new-store")


def _write_private(file: Path, text: str) -> None:
    partial = file.with_suffix(".part")
    partial.touch(mode=0o600)
    partial.write_text(text, encoding="utf-8")
    partial.replace(file)
