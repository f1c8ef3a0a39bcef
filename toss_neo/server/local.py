"""One Neo4j server for each home folder, shared by every command that asks for it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from toss_neo.errors import DatabaseError
from toss_neo.folders import cache_folder, default_home
from toss_neo.progress import progress
from toss_neo.server import background, stores
from toss_neo.server.home import (
    State,
    adopt_store,
    has_users,
    read_password,
    read_state,
    write_state,
)
from toss_neo.server.processes import end_processes, works_on
from toss_neo.server.releases import RELEASES, choose_release
from toss_neo.server.settings import HOST, bolt_uri, free_port, write_settings

_STOP_SECONDS = 60
_PORT_ATTEMPTS = 3


@dataclass(frozen=True)
class Endpoint:
    """How to reach a running server."""

    uri: str
    user: str
    password: str = field(repr=False)


@dataclass(frozen=True)
class Status:
    """A running server. `browser` is the address of Neo4j Browser, when it is served."""

    uri: str
    pid: int
    version: str
    browser: str | None


class LocalServer:
    """The Neo4j whose data is in `home`: by default `TOSS_HOME`, or the user's data folder."""

    def __init__(self, home: Path | None = None) -> None:
        self.home = Path(home or default_home()).expanduser().resolve()

    def start(self, *, browser: bool = False) -> Endpoint:
        """Start the server unless it runs. For `browser`, restart one that does not serve it."""
        if not self._serves(browser):
            with self._locked():
                if not self._serves(browser):
                    self._halt()
                    self._launch(browser)
        with self._file_errors():
            return Endpoint(bolt_uri(read_state(self.home).port), "neo4j", read_password(self.home))

    def stop(self) -> bool:
        """Stop the server, and say whether it was running. The data stays."""
        if not self.home.exists():
            return False
        with self._locked():
            was_running = self._halt()
            self._archive_classes()
            return was_running

    def status(self) -> Status | None:
        """The running server, or None."""
        state = read_state(self.home)
        if not (state.pid and state.release and works_on(state.pid, self.home)):
            return None
        browser = f"http://{HOST}:{state.browser_port}/browser/" if state.browser_port else None
        return Status(bolt_uri(state.port), state.pid, state.release, browser)

    def settled_status(self) -> Status | None:
        """The status once any start, stop or restart that is under way has ended."""
        with self._locked():
            return self.status()

    def warm_in_background(self) -> None:
        """Have another process run `Graph.warm` on the running server, unless `TOSS_WARM` is 0."""
        if background.is_wanted() and (status := self.status()):
            with self._file_errors():
                background.start_warming(self.home, status.uri, read_password(self.home))

    def restart_on(self, data: Path, *, unless: Callable[[], bool] = lambda: False) -> bool:
        """Restart on the store that Neo4j's importer built in `data`, and say if that was done.

        The store is first moved to the server's disks, and `unless` can then still call it off.
        If it does not open, the server returns to its old store and this raises `DatabaseError`.
        """
        folders = stores.replaceable(self.home)
        if not folders:
            return False
        built = [data / part / "neo4j" for part in ("databases", "transactions")]
        stores.stage(self.home, built, folders)
        if unless() or stores.replaceable(self.home) != folders:
            stores.unstage(self.home)
            return False
        with self._locked():
            browser = self._serves(browser=True)
            self._halt()
            stores.advance(self.home, "committed")
            self._launch(browser)
        return True

    def _archive_classes(self) -> None:
        from toss_neo.server import class_archive  # Slow to import, as below.

        name = read_state(self.home).release
        if (
            background.is_wanted()
            and name in RELEASES
            and class_archive.take_list(self.home, RELEASES[name])
        ):
            background.start_archiving(cache_folder(), name)

    def _serves(self, browser: bool) -> bool:
        status = self.status()
        return status is not None and (status.browser is not None or not browser)

    def _halt(self) -> bool:
        # From here on, other commands wait for the lock rather than use a server that is closing.
        if (state := read_state(self.home)).pid:
            with suppress(OSError):  # A full disk must not keep the server from stopping.
                write_state(self.home, replace(state, pid=None))
        background.stop_warming(self.home)
        return end_processes(self.home, patience=_STOP_SECONDS)

    def _launch(self, browser: bool) -> None:
        adopt_store(self.home)
        self._archive_classes()  # Of a server that ended with the machine.
        try:
            on_trial = stores.switch(self.home)
        except OSError:
            stores.advance(self.home, "failed")
            raise
        if not on_trial:
            write_state(self.home, self._run(browser))
            return
        cause = f"{self.home / 'logs' / 'debug.log'} may say why."
        try:
            state = self._run(browser)
            if stores.folders_in_use(self.home, state.port) == on_trial:
                stores.advance(self.home, "opened")
                write_state(self.home, state)
                stores.unstage(self.home)
                return
        except DatabaseError as error:
            cause = str(error)
        self._halt()
        stores.advance(self.home, "failed")
        self._launch(browser)
        raise DatabaseError(f"The imported graph did not open, so the old graph is back. {cause}")

    def _run(self, browser: bool) -> State:
        from toss_neo.server import java  # Slow to import, and a running server needs none of it.

        state = read_state(self.home)
        release = choose_release(state.release)
        jars = java.class_path(release, browser=browser)
        with progress("Starting Neo4j"):
            for attempts_left in reversed(range(_PORT_ATTEMPTS)):
                port = free_port(state.port)
                browser_port = free_port(state.browser_port) if browser else None
                write_settings(self.home, release, port, browser_port)
                if not has_users(self.home):
                    command = ["dbms", "set-initial-password", read_password(self.home)]
                    java.run_admin(self.home, release, command, self.home / "admin.log")
                try:
                    pid = java.run_server(self.home, release, jars)
                    break
                except DatabaseError as error:
                    # Another program can take a port in the seconds before Java binds it.
                    if "already in use" not in str(error) or not attempts_left:
                        raise
        return State(release.name, port, browser_port, pid)

    @contextmanager
    def _locked(self) -> Iterator[None]:
        from filelock import FileLock  # Slow to import, as above.

        with self._file_errors():
            self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
            with FileLock(self.home / "server.lock"):
                yield

    @contextmanager
    def _file_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise DatabaseError(
                f"The local server cannot use its files: {error}. "
                "Mend that, or set TOSS_HOME or TOSS_CACHE to another folder."
            ) from None
