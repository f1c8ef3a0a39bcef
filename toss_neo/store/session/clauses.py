"""Switch on the optional clauses of a Cypher file, such as `/* link_where: AND <link> */`.

A filter is written into the text, and not passed as data, because Neo4j can then test it during a
path's expansion, and a query without the filter pays nothing for it.
"""

import re
from collections.abc import Mapping
from typing import Any, Protocol

_CLAUSE = re.compile(r"`[^`]*`|/\* (\w+): (.*?) \*/")  # A quoted name holds no clause.
_VARIABLE = re.compile(r"<(\w+)>")


class Predicate(Protocol):
    """A test of one node or relationship."""

    @property
    def parameters(self) -> Mapping[str, Any]:
        """The values that its text refers to."""

    def on(self, variable: str) -> str:
        """The test in Cypher."""


def with_clauses(text: str, predicates: Mapping[str, Predicate]) -> tuple[str, dict[str, Any]]:
    """The text with a clause for each of the predicates, and the parameters of those clauses."""
    parameters: dict[str, Any] = {}

    def clause(found: re.Match[str]) -> str:
        if (predicate := predicates.get(found[1])) is None:
            return "" if found[1] else found[0]
        parameters.update(predicate.parameters)
        return _VARIABLE.sub(lambda variable: f"({predicate.on(variable[1])})", found[2])

    return _CLAUSE.sub(clause, text), parameters
