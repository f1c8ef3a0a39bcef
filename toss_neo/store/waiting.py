"""Stop waiting for a blocking call on time."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any, TypeVar

from toss_neo.errors import OutOfTimeError

T = TypeVar("T")
Inbox = SimpleQueue[tuple[Callable[[], Any], Future[Any]]]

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
    outcome: Future[T] = Future()
    inbox.put((call, outcome))
    try:
        return outcome.result(seconds)
    except TimeoutError:
        raise OutOfTimeError from None


def _work(inbox: Inbox) -> None:
    while True:
        call, outcome = inbox.get()
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)
        del call, outcome  # An idle worker must not keep a large result alive.
        _idle.append(inbox)
