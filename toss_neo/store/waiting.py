"""Stop waiting for a blocking call on time."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from toss_neo.errors import OutOfTimeError

T = TypeVar("T")


def call_within(seconds: float | None, call: Callable[[], T]) -> T:
    """Return `call()`, or raise `OutOfTimeError` after `seconds` and let it end unwatched.

    The driver cannot be told to stop waiting, and a server looks for overdue transactions only
    every two seconds. So the call gets a thread, which also keeps Ctrl-C from landing in the
    middle of a message. It is a daemon, unlike an executor's, so it never delays the exit.
    """
    outcome: Future[T] = Future()

    def work() -> None:
        try:
            outcome.set_result(call())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    try:
        return outcome.result(seconds)
    except TimeoutError:
        raise OutOfTimeError from None
