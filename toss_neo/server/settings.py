"""The local server's `neo4j.conf`, its memory and its ports."""

import json
import os
import re
import shlex
import shutil
import socket
import warnings
from itertools import chain
from pathlib import Path

import psutil

from toss_neo.errors import InputError, TossWarning
from toss_neo.server.releases import Release

HOST = "127.0.0.1"

_PAGE_CACHE = "server.memory.pagecache.size"
_SHAPE_OF_A_STORE = ("db.format", "db.relationship_grouping_threshold", "db.tx_log.preallocate")
_DEFAULTS = {
    # Otherwise an empty database takes 515 MB, and a stop 12 s instead of 2.
    "db.tx_log.preallocate": "false",
    "internal.dbms.bolt.netty_server_shutdown_quiet_period": "0",
    # Community Edition takes no online backup, so old logs would only fill the disk.
    "db.tx_log.rotation.retention_policy": "keep_none",
    # A query past its time limit should stop using the processor now, not within 2 s.
    "db.transaction.monitor.check.interval": "100ms",
}
# Neo4j leaves these to its own start script, which the local server does without.
_HEAP, _FIRST_HEAP = "server.memory.heap.max_size", "server.memory.heap.initial_size"
_JAVA_OPTION = "server.jvm.additional"
_IGNORED = ("server.logs.gc.", "server.directories.lib", "server.directories.run", "server.windows")
_LINE = re.compile(r"([\w.]+)\s*=\s*([^\ufffd]*)")
_SEND_NOTHING = {
    "dbms.usage_report.enabled": "false",
    "server.bolt.telemetry.enabled": "false",
    "client.allow_telemetry": "false",
}


def write_settings(home: Path, release: Release, port: int, browser_port: int | None) -> None:
    """Write `conf/neo4j.conf`: the defaults, the user's `settings.conf`, then what must hold."""
    own = own_settings(home)
    for key in filter(lambda key: key.startswith(_IGNORED), own):
        message = f"The local server ignores {key} in {home / 'settings.conf'}. Leave it out."
        warnings.warn(message, TossWarning, stacklevel=2)
    for key in sorted(_linked(own), key=lambda key: len(own[key])):
        _link(home, key, own[key])
    write_conf(home, _settings(home, release, port, browser_port))


def write_conf(folder: Path, settings: dict[str, str]) -> None:
    """Write the file from which a Neo4j program that works in `folder` takes its settings."""
    lines = ["# Rewritten at each start. Put your own settings in ../settings.conf."]
    lines += [f"{key}={value}" for key, value in settings.items()]
    (folder / "conf").mkdir(exist_ok=True)
    (folder / "conf" / "neo4j.conf").write_text("\n".join(lines) + "\n", encoding="utf-8")


def own_settings(home: Path) -> dict[str, str]:
    """What the user has put in `settings.conf`."""
    return _read_settings(home / "settings.conf")


def store_settings(home: Path) -> dict[str, str]:
    """The settings that shape a store's files, which whatever builds one must share."""
    settings = _read_settings(home / "conf" / "neo4j.conf")
    return {key: settings[key] for key in _SHAPE_OF_A_STORE if key in settings}


def edited_since_start(home: Path, release: Release, port: int, browser_port: int | None) -> bool:
    """Whether a restart would change any setting but the size of the page cache."""
    running = _read_settings(home / "conf" / "neo4j.conf")
    wanted = _settings(home, release, port, browser_port)
    return any(running.get(key) != wanted.get(key) for key in {*running, *wanted} - {_PAGE_CACHE})


def data_folder(home: Path) -> Path:
    """Where the next start will look for its databases."""
    own = own_settings(home)
    return home / own.get("server.directories.data", own.get("dbms.directories.data", "data"))


def bolt_uri(port: int | None) -> str:
    """The address of the server that listens on `port`."""
    return f"bolt://{HOST}:{port}"


def java_options(home: Path) -> list[str]:
    """Java's memory, and the options that `settings.conf` adds. The variable comes first."""
    lines = _read_lines(home / "settings.conf")
    own = dict(lines)
    most = _memory("TOSS_NEO4J_HEAP", most_mb=4096)
    if _HEAP in own and not os.environ.get("TOSS_NEO4J_HEAP"):
        most = _java_size(_HEAP, own[_HEAP])
    first = [f"-Xms{_java_size(_FIRST_HEAP, own[_FIRST_HEAP])}"] if _FIRST_HEAP in own else []
    added = (shlex.split(value) for key, value in lines if key == _JAVA_OPTION)
    return [f"-Xmx{most}", *first, *chain.from_iterable(added)]


def free_port(preferred: int | None = None) -> int:
    """`preferred` if nothing listens there, so that addresses outlive a restart; else any."""
    with socket.socket() as probe:
        if os.name == "posix":  # As Java does, or a port just closed would look taken.
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, preferred or 0))
        except OSError:
            probe.bind((HOST, 0))
        return int(probe.getsockname()[1])


def _settings(home: Path, release: Release, port: int, browser_port: int | None) -> dict[str, str]:
    own = own_settings(home)
    settings = {
        **_DEFAULTS,
        _PAGE_CACHE: _memory("TOSS_NEO4J_PAGECACHE", most_mb=8192),
        **own,
        **{key: f"links/{key}" for key in _linked(own)},
        **_SEND_NOTHING,
        **release.settings,
        "server.default_listen_address": HOST,
        "server.bolt.listen_address": f"{HOST}:{port}",
        "server.bolt.advertised_address": f"{HOST}:{port}",
        "server.http.enabled": "true" if browser_port else "false",
    }
    if browser_port:
        settings["server.http.listen_address"] = f"{HOST}:{browser_port}"
        settings["server.http.advertised_address"] = f"{HOST}:{browser_port}"
    return settings


def _memory(variable: str, most_mb: int) -> str:
    """The size in `variable`, or a sixth of the machine's memory."""
    sixth_mb = psutil.virtual_memory().total // 6 // 2**20
    size = os.environ.get(variable) or f"{min(max(sixth_mb, 512), most_mb)}m"
    if not re.fullmatch(r"[1-9][0-9]*[mMgG]", size):
        raise InputError(f"{variable} is {size!r}. Give a size such as 512m or 4g.")
    return size


def _java_size(key: str, size: str) -> str:
    if not (found := re.fullmatch(r"([1-9][0-9]*) ?([kmg])i?b?", size.lower())):
        raise InputError(f"{key} is {size!r} in settings.conf. Give a size such as 512m or 4g.")
    return found[1] + found[2]


def _linked(own: dict[str, str]) -> list[str]:
    """The folders that Neo4j cannot be told, since it mangles any path that is not ASCII."""
    return [key for key, value in own.items() if ".directories." in key and not value.isascii()]


def _link(home: Path, key: str, name: str) -> None:
    """Give a folder a plain name, and move into it what an earlier toss-neo let Neo4j misplace."""
    folder, link = home / name, home / "links" / key
    folder.mkdir(parents=True, exist_ok=True)
    for read in (name.encode().decode("latin-1"), name):  # By Neo4j 5.26, and by later ones.
        escaped = re.sub(r"[^\0-\x7f]", lambda letter: json.dumps(letter[0])[1:-1].upper(), read)
        for file in (home / escaped.replace("\\U", "/u")).glob("*"):
            if (folder / file.name).exists():
                raise InputError(f"Both {file} and {folder / file.name} exist. Move one away.")
            shutil.move(file, folder)
    link.parent.mkdir(exist_ok=True)
    link.unlink(missing_ok=True)
    link.symlink_to(folder, target_is_directory=True)


def _read_settings(file: Path) -> dict[str, str]:
    return dict(_read_lines(file))


def _read_lines(file: Path) -> list[tuple[str, str]]:
    text = file.read_text(encoding="utf-8-sig", errors="replace") if file.exists() else ""
    settings = []
    for number, line in enumerate(map(str.strip, text.splitlines()), start=1):
        if found := _LINE.fullmatch(line):
            settings.append((found[1], found[2]))
        elif line and line[0] not in "#!":
            raise InputError(f"Cannot read line {number} of {file}. Write KEY=VALUE, in UTF-8.")
    return settings
