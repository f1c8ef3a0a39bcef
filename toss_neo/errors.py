"""Everything that toss-neo raises on purpose. Each message names the cause and the fix."""


class TossError(Exception):
    """The base of every error that toss-neo raises."""


class InputError(TossError, ValueError):
    """A query, a file or an option is wrong. The command exits with 2."""


class MissingOptionError(InputError):
    """A question is only half asked. `option` names what it needs next."""

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


class DatabaseError(TossError):
    """The database cannot be reached, or failed. The command exits with 3."""


class InternalError(TossError):
    """toss-neo has caught a bug of its own. The command exits with 4."""


class TossWarning(UserWarning):
    """The work went on, but the user should know this."""


class OutOfTimeError(Exception):
    """A query's time limit has passed. It unwinds the search and never reaches a caller."""


class GraphChangedError(Exception):
    """The facts are not what a search took them for. No caller sees this.

    After a write the search starts again. With none, it becomes an `InternalError`.
    """
