"""Turn what the driver raises into one sentence with the cause and the fix."""

import ssl
from collections.abc import Iterator

from neo4j import exceptions

from toss_neo.errors import DatabaseError

OLDEST_SERVER = (5, 26)
# The driver lets a few socket errors through as they are.
DRIVER_ERRORS = (exceptions.Neo4jError, exceptions.DriverError, OSError)
# After a failed write the server refuses every transaction until it is restarted.
_DISK_CODES = (".TransactionCommitFailed", ".TransactionLogError", ".TransactionStartFailed")


class CypherError(DatabaseError):
    """The server refused a statement or failed in it. `code` is Neo4j's status code."""

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code


def is_out_of_memory(code: str) -> bool:
    """Whether a status code says that a transaction or the heap outgrew its limit."""
    return "OutOfMemory" in code or "MemoryLimit" in code


def is_transient(error: Exception) -> bool:
    """Whether the same work may succeed in a moment, and surely was not committed."""
    if isinstance(error, exceptions.Neo4jError):
        # Neo4j files running out of memory as transient, but it would only run out again.
        return error.is_retryable() and not is_out_of_memory(error.code)
    if isinstance(error, exceptions.ConnectionAcquisitionTimeoutError):
        return True  # As when a pooled connection has not answered its check.
    return isinstance(error, exceptions.DriverError) and error.is_retryable()


def is_closed_port(error: Exception) -> bool:
    """Whether no server could be reached, and every address that was tried refused."""
    ends = [cause for cause in _causes(error) if isinstance(cause, OSError | exceptions.Neo4jError)]
    refused = [isinstance(cause, ConnectionRefusedError) for cause in ends]
    return isinstance(error, exceptions.ServiceUnavailable) and bool(refused) and all(refused)


def too_old(uri: str, version: str) -> DatabaseError:
    """The error for a server that lacks the Cypher that we send."""
    return DatabaseError(
        f"The Neo4j at {uri} is too old: it runs {version}. Upgrade it to "
        f"{'.'.join(map(str, OLDEST_SERVER))} or later, or leave out the URI for the local server."
    )


def explain_refusal(error: Exception, uri: str, name: str | None) -> DatabaseError:
    """Why a first connection failed."""
    if isinstance(error, exceptions.Neo4jError):
        return explain_failure(error, uri, name)
    if isinstance(error, exceptions.ConfigurationError | exceptions.UnsupportedServerProduct):
        return too_old(uri, "a version before 5.7")  # It cannot turn its notices off.
    causes = list(_causes(error))
    for cause in causes:
        if isinstance(cause, ssl.SSLCertVerificationError):
            return DatabaseError(
                f"The certificate of {uri} is not trusted: {cause.verify_message.rstrip('.')}. "
                "Name its authority's file in SSL_CERT_FILE, or accept any with the scheme +ssc."
            )
    reason = next((c.strerror for c in causes if isinstance(c, OSError) and c.strerror), None)
    return DatabaseError(
        f"Cannot reach Neo4j at {uri}: {reason or _first_line(causes[-1])}. Check that it runs, "
        "that this is its Bolt port, and that the scheme has +s only if it uses TLS."
    )


def explain_failure(error: Exception, uri: str, name: str | None) -> DatabaseError:
    """Why a statement failed."""
    if not isinstance(error, exceptions.Neo4jError):
        return DatabaseError(
            f"Lost the connection to Neo4j at {uri}: {_first_line(error)}. Check that the server "
            "still runs (`toss db status` for the local one), then try again."
        )
    code = error.code
    if code.endswith((".Unauthorized", ".AuthenticationRateLimit")):
        message = (
            f"The Neo4j at {uri} refused the user name or password. "
            "Check NEO4J_USERNAME and NEO4J_PASSWORD."
        )
    elif code.endswith(".DatabaseNotFound"):
        message = (
            f"The Neo4j at {uri} has no database {name!r}. Check --database or NEO4J_DATABASE."
        )
    elif is_out_of_memory(code):
        message = (
            f"The Neo4j at {uri} ran out of memory. Give it a larger heap "
            "(TOSS_NEO4J_HEAP for the local server)."
        )
    elif code.endswith(_DISK_CODES):
        message = (
            f"The Neo4j at {uri} cannot write ({code.rpartition('.')[2]}). Check its disk space "
            "and its log, then restart it (`toss db stop` for the local server)."
        )
    else:
        message = f"Neo4j reports {code.rpartition('.')[2]}: {error.message}"
    return CypherError(message, code)


def _causes(error: BaseException) -> Iterator[BaseException]:
    """`error` and all that led to it. With `neo4j://`, only the last says what went wrong."""
    yield error
    if isinstance(error, BaseExceptionGroup):
        for member in error.exceptions:
            yield from _causes(member)
    elif cause := error.__cause__ or error.__context__:
        yield from _causes(cause)


def _first_line(error: BaseException) -> str:
    return (str(error) or type(error).__name__).splitlines()[0].rstrip(".:")
