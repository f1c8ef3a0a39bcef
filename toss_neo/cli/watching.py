"""Show a long search's best group and bound on standard error, as they move."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from time import monotonic
from typing import Any

from toss_neo import Progress
from toss_neo.report import words

_QUIET_SECONDS = 1
_MOST_SHOWN = 30  # A display that is taller than the terminal cannot be erased.


@contextmanager
def watching() -> Iterator[Callable[[Progress], None] | None]:
    """A function for `watch`, if a person is watching. Its display ends with the block."""
    if not sys.stderr.isatty():
        yield None
        return
    started = monotonic()
    latest: list[Progress] = []

    def watch(progress: Progress) -> None:
        latest[:] = [progress]

    def lines() -> Any:
        from rich.text import Text

        from toss_neo.report.screen import inert

        shown = Text.assemble((f"Searching for {monotonic() - started:.0f} s. ", "bold"))
        for progress in latest[:]:
            more = ["..."] * (len(progress.members) > _MOST_SHOWN)
            members = inert(", ".join(map(str, [*progress.members[:_MOST_SHOWN], *more])))
            shown.append(words.progress(progress)).append(f"\n{members}" * bool(members), "cyan")
        return shown.append("\nCtrl-C stops it, and gives the best so far.", "dim")

    def show() -> None:
        from rich.console import Console
        from rich.live import Live

        console = Console(stderr=True)
        live = Live(console=console, get_renderable=lines, transient=True, redirect_stdout=False)
        showing.enter_context(live)

    with ExitStack() as showing:
        timer = threading.Timer(_QUIET_SECONDS, show)
        timer.start()
        try:
            yield watch
        finally:
            timer.cancel()
            timer.join()
