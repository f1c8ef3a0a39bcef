"""The time limit of one query."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import monotonic
from typing import Literal

from toss_neo.errors import OutOfTimeError

Stop = Literal["time_limit", "interrupted", "budget"]


class Clock:
    """Counts down, and remembers why the work under it stopped early."""

    def __init__(self, seconds: float) -> None:
        self._end = self._deadline = monotonic() + seconds
        self._seconds = seconds
        self.stopped: Stop | None = None

    def keep_back(self, seconds: float) -> None:
        """Run out this much sooner, but no sooner than half way."""
        self._deadline = self._end - min(seconds, self._seconds / 2)

    def left(self) -> float:
        """The seconds that remain."""
        return self._deadline - monotonic()

    def check(self) -> None:
        """Raise `OutOfTimeError` once the time is up, or the work was stopped."""
        if self.stopped or monotonic() >= self._deadline:
            raise OutOfTimeError

    @contextmanager
    def running(self) -> Iterator[None]:
        """End the block quietly at the time limit or on Ctrl-C, and record which it was."""
        try:
            yield
        except OutOfTimeError:
            self.stopped = self.stopped or "time_limit"
        except KeyboardInterrupt:
            self.stopped = "interrupted"
