"""Apply comparisons to the stored graph, and say when one cannot mean what it says."""

from collections.abc import Sequence
from typing import Literal

from toss_neo.errors import InputError
from toss_neo.options.values import nearest
from toss_neo.query.comparisons import Comparison, parse_comparison
from toss_neo.store.diagnosis import some
from toss_neo.store.held import Held
from toss_neo.store.misfits import Misfits
from toss_neo.store.predicates import Condition as Condition
from toss_neo.store.predicates import on_links, on_objects
from toss_neo.store.session.reader import Reader
from toss_neo.text.kinds import LINK_PREFIX, Kind

About = Literal["objects", "links"]

_SAMPLE = 1000
_ALL = 2**62
_FLAGS_THAT_SEE_RELAYS = ("--reach", "--relay-where")


def object_condition(reader: Reader, comparisons: Sequence[str], name: str) -> Condition:
    """That a node passes every comparison. The names of the parameters begin with `name`."""
    return _condition(reader, list(map(parse_comparison, comparisons)), "objects", name)


def link_condition(reader: Reader, comparisons: Sequence[str], name: str) -> Condition:
    """That both directions of a link pass every comparison, or one does if it is one-way."""
    return _condition(reader, list(map(parse_comparison, comparisons)), "links", name)


def passing(
    reader: Reader, nodes: Sequence[int], comparisons: Sequence[str], flag: str = "--where"
) -> list[int]:
    """The nodes that pass every comparison that was given with `flag`, in their order."""
    if not comparisons:
        return list(nodes)
    where = object_condition(reader, comparisons, flag.strip("-").replace("-", "_"))
    return list(reader.one("where", clauses={"where": where}, nodes=nodes, comparisons=[])["nodes"])


def diagnose(reader: Reader, comparisons: Sequence[str], flag: str, about: About) -> None:
    """Warn of each comparison that cannot mean what it says, or refuse it.

    A sample settles most cases. A suspicion starts a scan, which the first counterexample ends.
    """
    for source in comparisons:
        _Check(reader, source, flag, about).run()


def kind_of(reader: Reader, key: str, about: About = "objects") -> Kind:
    """How the import found a property to be written."""
    return Kind.parse(reader.kinds.get(LINK_PREFIX * (about == "links") + key))


def _condition(
    reader: Reader, comparisons: Sequence[Comparison], about: About, name: str
) -> Condition:
    write = on_links if about == "links" else on_objects
    return write(comparisons, lambda key: kind_of(reader, key, about), name)


class _Check:
    """The look at the stored values that one comparison needs."""

    def __init__(self, reader: Reader, source: str, flag: str, about: About) -> None:
        self._reader, self._flag, self._about = reader.aside(), flag, about
        self._comparison = parse_comparison(source)
        self._passes = _condition(reader, [self._comparison], about, "passes")
        kind = kind_of(reader, self._comparison.key, about)
        self._misfits = Misfits(self._comparison, kind, f"{flag} {source[:200]!r}", about[:-1])

    def run(self) -> None:
        misfits, warn = self._misfits, self._reader.warn
        sample = self._held(scanned=_SAMPLE) or self._held(limit=1)
        if not sample:
            raise self._unknown_property()
        if not sample.passing and not self._held(self._passes, limit=1):
            warn(misfits.why_none_passes(self._held()))
            return
        if misfits.far_outside(sample) and not self._held(~self._passes, limit=1):
            if message := misfits.far_outside(self._held()):
                warn(message)
        elif cause := misfits.misread(sample):
            warn(f"{misfits.name}: {cause}")
        for value, message in misfits.strays(sample):
            equal = Comparison(self._comparison.key, "=", (value,))
            if not self._held(_condition(self._reader, [equal], self._about, "equal"), limit=1):
                warn(message)

    def _held(
        self, wanted: Condition | None = None, *, scanned: int = _ALL, limit: int = _ALL
    ) -> Held:
        row = self._reader.one(
            "link_values" if self._about == "links" else "object_values",
            clauses={"wanted": wanted} if wanted else {"passes": self._passes},
            key=self._comparison.key,
            scanned=scanned,
            limit=limit,
            relays=self._flag in _FLAGS_THAT_SEE_RELAYS,
        )
        return Held(row["types"])

    def _unknown_property(self) -> InputError:
        key, links = self._comparison.key, self._about == "links"
        known = self._reader.one("link_properties" if links else "object_properties")["keys"]
        offer = nearest(key, known) or f" They have: {some(known)}."
        return InputError(
            f"No {self._about[:-1]} has the property {key[:200]!r} that {self._flag} names.{offer}"
        )
