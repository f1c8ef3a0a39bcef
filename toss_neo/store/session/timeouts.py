"""Stop waiting for a blocking call on time."""

import os
import threading
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import Any, TypeVar, cast

from toss_neo.errors import OutOfTimeError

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
    try:
        inbox = _idle.pop()
    except IndexError:
        inbox = SimpleQueue()
        threading.Thread(target=_work, args=[inbox], name="toss-neo", daemon=True).start()
    outcome: Outcome = SimpleQueue()
    inbox.put((call, outcome))
    try:
        value, error = outcome.get(timeout=None if seconds is None else max(seconds, 0))
    except Empty:
        raise OutOfTimeError from None
    if error is not None:
        raise error
    return cast(T, value)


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
