"""When to try a transaction again, when to give up, and how to stop waiting for one on time."""

import os
import random
import threading
import time
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import Any, TypeVar, cast

from toss_neo.errors import OutOfTimeError
from toss_neo.store.session import faults

# Long enough for a deadlock or a dropped connection, and short enough for someone at a terminal.
_SECONDS = 4
# By default a cluster takes up to 23 s to miss its leader, and up to 6 s for each round of votes.
_ELECTION_SECONDS = 60
_LONGEST_PAUSE = 2


class Retries:
    """The pauses between the attempts at one transaction.

    Args:
        seconds: How long to keep trying after the first failure, if the user has said.
        routed: Whether the server may be a cluster.
        deadline: When the caller stops waiting, by `time.monotonic`.
    """

    def __init__(self, seconds: float | None, routed: bool, deadline: float | None) -> None:
        self._seconds = seconds
        self._routed = routed
        self._deadline = deadline
        self._first_failure: float | None = None

    def pause_after(self, error: Exception) -> float | None:
        """How long to wait before the next attempt, or None if there is to be none."""
        now = time.monotonic()
        if self._first_failure is None:
            self._first_failure = now
        spent = now - self._first_failure
        left = self._allowed(error) - spent
        # Pauses double, and differ a little so that deadlocked clients do not meet again.
        pause = min(min(spent + 0.02, _LONGEST_PAUSE) * random.uniform(0.8, 1.2), left)
        # The fault tells the user more than "out of time" would.
        overdue = self._deadline is not None and now + 2 * pause >= self._deadline
        return pause if left > 0 and faults.is_transient(error) and not overdue else None

    def discount(self, seconds: float) -> None:
        """Leave out of the count a wait for a server that is known to be restarting."""
        if self._first_failure is not None:
            self._first_failure += seconds

    def _allowed(self, error: Exception) -> float:
        if self._seconds is not None:
            return self._seconds
        # Where no member takes a connection, there is no election to wait for.
        return _ELECTION_SECONDS if self._routed and not faults.is_closed_port(error) else _SECONDS


T = TypeVar("T")
Outcome = SimpleQueue[tuple[Any, BaseException | None]]  # It costs far less than a `Future`.
Inbox = SimpleQueue[tuple[Callable[[], Any], Outcome]]

# Workers are kept, since starting a thread costs a good part of a round trip.
_idle: list[Inbox] = []
if hasattr(os, "register_at_fork"):  # Threads do not survive a fork.
    os.register_at_fork(after_in_child=_idle.clear)


def call_within(seconds: float | None, call: Callable[[], T]) -> T:
    """Return `call()`, or raise `OutOfTimeError` after `seconds` and let it end unwatched.

    The driver cannot be told to stop waiting, and a server looks for overdue transactions only
    every two seconds. So the call runs on a worker, which also keeps Ctrl-C from landing in the
    middle of a message. Workers are daemons, unlike an executor's, so none delays the exit.
    """
    return cast(T, finish(begin(call), seconds))


def begin(call: Callable[[], Any]) -> Outcome:
    """Start a call on a worker. Nobody has to wait for it."""
    try:
        inbox = _idle.pop()
    except IndexError:
        inbox = SimpleQueue()
        threading.Thread(target=_work, args=[inbox], name="toss-neo", daemon=True).start()
    outcome: Outcome = SimpleQueue()
    inbox.put((call, outcome))
    return outcome


def finish(outcome: Outcome, seconds: float | None) -> Any:
    """What a call that has begun returns or raises, or `OutOfTimeError` after `seconds`."""
    try:
        value, error = outcome.get(timeout=None if seconds is None else max(seconds, 0))
    except Empty:
        raise OutOfTimeError from None
    if error is not None:
        raise error
    return value


def _work(inbox: Inbox) -> None:
    while True:
        _serve(inbox, *inbox.get())  # In a call, so that an idle worker holds no large result.


def _serve(inbox: Inbox, call: Callable[[], Any], outcome: Outcome) -> None:
    value, failure = None, None
    try:
        value = call()
    except BaseException as error:
        failure = error
    _idle.append(inbox)  # Before the caller wakes, or its next call would start another thread.
    outcome.put((value, failure))
