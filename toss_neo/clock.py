"""The time limit of one query."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic
from typing import Literal

from toss_neo.errors import OutOfTimeError

Stop = Literal["time_limit", "interrupted", "budget"]


class Clock:
    """Counts down, and remembers why the work under it stopped early.

    Attributes:
        on_check: Called at each check, on the thread that does the work.
    """

    def __init__(self, seconds: float, on_check: Callable[[], None] | None = None) -> None:
        self._start = monotonic()
        self._end = self._deadline = self._start + seconds
        self._seconds = seconds
        self._whole: Clock | None = None
        self.on_check = on_check
        self.stopped: Stop | None = None

    def share(self, fraction: float) -> "Clock":
        """A clock for one piece of the work, with this share of the time that is left."""
        piece = Clock(self.left() * fraction, self.on_check)
        piece._whole = self
        return piece

    def overtime(self, fraction: float) -> "Clock":
        """A clock that keeps nothing back, and has this share of the limit on top."""
        return Clock(max(self._end - monotonic(), 0) + fraction * self._seconds)

    def spent(self) -> float:
        """The seconds that have counted so far."""
        return monotonic() - self._start

    @contextmanager
    def paused(self, most: float = inf) -> Iterator[None]:
        """Do not count the time that the block takes, up to so many seconds."""
        started = monotonic()
        try:
            yield
        finally:
            clock: Clock | None = self
            pause = min(monotonic() - started, most)
            while clock:
                clock._start += pause
                clock._deadline += pause
                clock._end += pause
                clock = clock._whole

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
        if self.on_check:
            self.on_check()

    @contextmanager
    def running(self) -> Iterator[None]:
        """End the block quietly at the time limit or on Ctrl-C, and record which it was."""
        try:
            yield
        except OutOfTimeError:
            self.stopped = self.stopped or "time_limit"
        except KeyboardInterrupt:
            self.stopped = "interrupted"
