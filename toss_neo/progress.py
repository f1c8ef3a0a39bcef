"""Progress on standard error, for any layer that does long work."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

# Work inside other work adds a line to its display, since two displays would draw over each other.
_showing: "ContextVar[Progress | None]" = ContextVar("progress", default=None)


@contextmanager
def progress(
    description: str, total: float | None = None, *, in_bytes: bool = False
) -> Iterator[Callable[[float], None]]:
    """Show a bar while the block runs, and yield the function that advances it.

    With no `total` the bar pulses. Nothing is drawn unless a person is watching.
    """
    outer = _showing.get()  # While it shows, rich stands in for standard error.
    if not (outer or sys.stderr.isatty() or "ipykernel" in sys.modules):
        yield lambda _: None
        return

    with nullcontext(outer) if outer else _display(in_bytes) as bars:
        _showing.set(bars)
        task = bars.add_task(description, total=total)
        try:
            yield lambda amount: bars.advance(task, amount)
        finally:
            bars.remove_task(task)
            _showing.set(outer if outer and outer.live.is_started else None)


def _display(in_bytes: bool) -> "Progress":
    from rich import progress as bars
    from rich.console import Console

    return bars.Progress(
        bars.TextColumn("{task.description}", markup=False),
        bars.BarColumn(),
        bars.DownloadColumn() if in_bytes else bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
