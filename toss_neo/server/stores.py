"""Put a new store in place of the server's, and keep the old one until the new one has opened.

A store is two folders: the database's files and its transaction logs. Settings can put either
on any disk. So each new folder first moves next to the one that it replaces, and from there on
there are only renames. A journal in the home names the phase, and every step can be repeated, so
the next start completes a change that was cut short.
"""

import json
import os
import shutil
from pathlib import Path
from typing import Literal

from toss_neo.server.home import read_password, read_state, write_private
from toss_neo.server.releases import choose_release
from toss_neo.server.settings import bolt_uri, edited_since_start, own_settings

Phase = Literal["staged", "committed", "opened", "failed"]

_JOURNAL = "new-store.json"


def replaceable(home: Path) -> list[Path]:
    """The running server's two folders, or none if a restart might not find a store put there."""
    state = read_state(home)
    if state.pid is None or state.port is None:
        return []
    # The server does not show its internal settings, and some of them move the store.
    if any(key.startswith(("internal.", "unsupported.")) for key in own_settings(home)):
        return []
    if edited_since_start(home, choose_release(state.release), state.port, state.browser_port):
        return []
    folders = folders_in_use(home, state.port)
    return folders if folders and can_replace(folders) else []


def folders_in_use(home: Path, port: int | None) -> list[Path]:
    """Where a running server keeps its database's files, and where their transaction logs.

    There are none if the database is empty or has failed to open, which does not stop a server.
    """
    import neo4j

    try:
        with (
            neo4j.GraphDatabase.driver(
                bolt_uri(port), auth=("neo4j", read_password(home))
            ) as driver,
            driver.session(default_access_mode=neo4j.READ_ACCESS) as session,
        ):
            filled = session.run("MATCH (node) RETURN 1 LIMIT 1").value()
            (name,) = session.run("CALL db.info() YIELD name").value()
            rows = session.run("SHOW SETTINGS YIELD name, value")
            settings = {row["name"]: row["value"] for row in rows}
    except (neo4j.exceptions.Neo4jError, neo4j.exceptions.DriverError):
        return []
    files = Path(settings["server.directories.data"], "databases", name)
    logs = Path(settings["server.directories.transaction.logs.root"], name)
    return [files.resolve(), logs.resolve()] if filled else []


def can_replace(folders: list[Path]) -> bool:
    """Whether the folders hold a store, and each can be renamed without the other."""
    files, logs = folders
    return (
        (files / "neostore").is_file()
        and any(logs.glob("neostore.transaction.db.*"))
        and not (files.is_relative_to(logs) or logs.is_relative_to(files))
        and not any(map(os.path.ismount, folders))  # On Windows, `Path.is_mount` needs 3.12.
    )


def stage(home: Path, built: list[Path], folders: list[Path]) -> None:
    """Move each `built` folder next to the one that it is to replace. The server may be running."""
    unstage(home)
    _write(home, "staged", folders)
    for source, folder in zip(built, folders, strict=True):
        shutil.move(source, _beside(folder, "new"))


def unstage(home: Path) -> None:
    """Delete what no start will need: a store that was not committed, or one that was replaced."""
    phase, folders = _read(home)
    if phase in ("staged", "opened"):
        for folder in folders:
            _delete(_beside(folder, "new" if phase == "staged" else "old"))
        (home / _JOURNAL).unlink(missing_ok=True)


def advance(home: Path, phase: Phase) -> None:
    """Record the next phase."""
    _write(home, phase, _read(home)[1])


def switch(home: Path) -> list[Path]:
    """Rename as the journal says, with the server down. Return the folders that are yet to open."""
    phase, folders = _read(home)
    if phase == "committed":
        for folder in folders:
            if _beside(folder, "new").exists():
                if folder.exists():
                    folder.rename(_beside(folder, "old"))
                _beside(folder, "new").rename(folder)
        return folders
    if phase == "failed":
        for folder in folders:
            _delete(_beside(folder, "new"))
            if _beside(folder, "old").exists():
                _delete(folder)
                _beside(folder, "old").rename(folder)
        (home / _JOURNAL).unlink()
    return []


def _beside(folder: Path, age: Literal["new", "old"]) -> Path:
    return folder.with_name(f".{folder.name}.{age}")  # No database's name begins with a dot.


def _delete(folder: Path) -> None:
    if folder.exists():
        shutil.rmtree(folder)


def _read(home: Path) -> tuple[Phase | None, list[Path]]:
    try:
        journal = json.loads((home / _JOURNAL).read_bytes())
    except FileNotFoundError:
        return None, []
    return journal["phase"], [home / folder for folder in journal["folders"]]


def _write(home: Path, phase: Phase, folders: list[Path]) -> None:
    # Folders inside the home are noted relative to it, so that a copy of the home stands alone.
    names = [str(f.relative_to(home) if f.is_relative_to(home) else f) for f in folders]
    write_private(home / _JOURNAL, json.dumps({"phase": phase, "folders": names}))
