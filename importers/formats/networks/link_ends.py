"""Work out how a document's links name their nodes: by which field, or by place in the list."""

from collections.abc import Iterator
from typing import Any

from toss_neo.importers.formats.documents.nested import Row
from toss_neo.importers.formats.networks.network import Network, Node
from toss_neo.importers.sheets.cells import as_text
from toss_neo.importers.sheets.findings import Findings, shown
from toss_neo.importers.vocabulary import ROLES, key

Ends = tuple[Any, Any]

_ID_WORDS = [*ROLES["id"], {"key", "ieeeaddr", "uuid", "mac"}, {"name"}, {"label"}]


def identify_nodes(
    rows: list[Row], ends: list[Ends], name: str, findings: Findings
) -> tuple[Network, list[Ends]]:
    """The nodes under their ids, and the ends of each link as such ids."""
    network = Network([Node(at, row) for at, row in enumerate(rows)])
    fields = list(dict.fromkeys(field for row in rows for field in row))
    likely = [field for words in _ID_WORDS for field in fields if key(field) in words]
    # A field called id is one even if it has faults, which the checks then report.
    usable = [field for field in likely if key(field) == "id" or network.identifies(field)]
    others = (field for field in fields if field not in likely and network.identifies(field))
    field = _best_match(rows, [end for pair in ends for end in pair], usable, others)
    pairs = [(_named(start, field), _named(end, field)) for start, end in ends]

    if field is None and usable:
        field = usable[0]
        ids = {str(at): row.get(field) for at, row in enumerate(rows)}
        if any(as_text(value) in ids for value in ids.values()):
            findings.warn(
                f"{name}: the links were read as counting the nodes from 0, since that fits them "
                f"better than the nodes' {shown(field)}. If that is wrong, add the missing nodes."
            )
        findings.guess(name, "Its links name the nodes by their places in the list, from 0.")
        pairs = [(ids.get(as_text(one), one), ids.get(as_text(two), two)) for one, two in pairs]
    if field is not None:
        network = Network([Node(row.pop(field, None), row) for row in rows], id_name=field)
    return network, pairs


def _best_match(
    rows: list[Row], ends: list[Any], likely: list[str], others: Iterator[str]
) -> str | None:
    """The first field that accounts for the most ends. None stands for the place in the list."""
    plain = {as_text(end) for end in ends if not isinstance(end, dict)}
    nested = [end for end in ends if isinstance(end, dict)]

    def share(field: str | None) -> float:
        wanted = plain | {as_text(_named(end, field)) for end in nested}
        values = range(len(rows)) if field is None else (row.get(field) for row in rows)
        return len(wanted.intersection(map(as_text, values))) / len(wanted) if wanted else 1

    best = max([*likely, None], key=share)
    return best if share(best) == 1 else max([best, *others], key=share)


def _named(end: Any, field: str | None) -> Any:
    """An end may be a whole node, or a few of its fields."""
    return end.get(field or "index") if isinstance(end, dict) else end
